// Applies insertions to code, and makes a source map under which coverage finds what it would find without them.
//
// Coverage looks up where each statement, branch and function begins and ends. It takes the mapping before that
// place, or else the first on its line, and skips whatever has none.
import { encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec'
import { INSERTION_END, INSERTION_START } from '../../core/base/uninstrumented'

/** Inserted text that stands for the place `at` in the code. Without a place, it gets a line that the map leaves out. */
export interface Piece {
  text: string
  at?: number
}

const TOKEN = /[\w$]+|[^]/gy

export class Insertions {
  readonly #byOffset = new Map<number, { closing: Piece[][]; opening: Piece[][] }>()

  get isEmpty(): boolean {
    return this.#byOffset.size === 0
  }

  /** Call it for inner nodes first. Each insertion goes outside those that are at its offset already. */
  surround(start: number, end: number, before: Piece[], after: Piece[]): void {
    if (before.length > 0) this.#at(start).opening.unshift(before)
    if (after.length > 0) this.#at(end).closing.push(after)
  }

  #at(offset: number): { closing: Piece[][]; opening: Piece[][] } {
    const found = this.#byOffset.get(offset) ?? { closing: [], opening: [] }
    this.#byOffset.set(offset, found)
    return found
  }

  /**
   * `firstMapped` has for each line of `code` the first column that the earlier transforms have mapped. Inserted
   * text stands for no place before that, so each part of a line that it splits still has that first mapping.
   */
  applyTo(code: string, firstMapped: (number | undefined)[]): { code: string; mappings: string } {
    const lineStarts = [0, ...[...code.matchAll(/\n/g)].map(({ index }) => index + 1)]
    const lines: SourceMapSegment[][] = [[]]
    let output = ''
    let column = 0
    let line = 0

    function write(text: string, at: number | undefined, isInserted = true): void {
      if (at !== undefined && text !== '\n') {
        while (at < (lineStarts[line] ?? 0)) line--
        while (at >= (lineStarts[line + 1] ?? Infinity)) line++
        const least = isInserted ? (firstMapped[line] ?? 0) : 0
        lines.at(-1)?.push([column, 0, line, Math.max(at - (lineStarts[line] ?? 0), least)])
      }
      output += text
      column = text === '\n' ? 0 : column + text.length
      if (text === '\n') lines.push([])
    }

    function insert(pieces: Piece[], offset: number): void {
      // Coverage tells nodes under one mapping apart by the distance to the next, so the opening comment keeps that.
      const place = pieces[0]?.at ?? offset
      for (const [index, character] of [...INSERTION_START].entries())
        write(character, Math.min(offset + index, place))
      for (const { text, at } of pieces) {
        if (at === undefined) write('\n', undefined)
        write(text, at)
        if (at === undefined) write('\n', undefined)
      }
      write(INSERTION_END, undefined)
    }

    for (let offset = 0; offset <= code.length;) {
      const found = this.#byOffset.get(offset)
      if (found) for (const pieces of found.closing.concat(found.opening)) insert(pieces, offset)
      TOKEN.lastIndex = offset
      const token = TOKEN.exec(code)?.[0]
      if (token === undefined) break
      write(token, offset, false)
      offset += token.length
    }
    return { code: output, mappings: encode(lines) }
  }
}
