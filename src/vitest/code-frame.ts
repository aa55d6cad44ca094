import { Math } from '../core/base/intrinsics'
import { builtin } from '../core/base/node'
import { attempt } from '../core/base/values'

const fs = builtin('fs', 'readFileSync')
const LINES_AROUND = 2
const MAX_LINE_LENGTH = 200

/** The source around `path:line:column`, laid out as Vitest's user code frames are. Nothing in a browser. */
export function codeFrameAt(location: string): string | undefined {
  const [, path = '', line = 0, column = 0] = /^(.*):(\d+):(\d+)$/.exec(location) ?? []
  const lines = attempt(() => fs?.readFileSync(path, 'utf8').split(/\r?\n/)) ?? []
  const first = Math.max(1, Number(line) - LINES_AROUND)
  const shown = lines.slice(first - 1, Number(line) + LINES_AROUND)
  if (Number(line) > lines.length || shown.some(text => text.length > MAX_LINE_LENGTH)) return undefined
  const row = (label: string, text: string): string =>
    `${label.padStart(7)}| ${text.replaceAll('\t', ' ')}`.trimEnd()
  const rows = shown.flatMap((text, index) => [
    row(String(first + index), text),
    ...(first + index === Number(line) ? [row('', '^'.padStart(Number(column)))] : []),
  ])
  return ['  The line that threw:', ...rows].join('\n')
}
