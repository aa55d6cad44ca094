// Which files have anything to transform, as far as their text and path show.
import { isAbsolute } from 'node:path'
import { relativePath } from '../relative-path'
import type { TransformOptions } from './options'

export const CONTRACTS_ENTRY = 'expect-no-throw/contracts'
const DIRECTIVE_START = /#(assert|emit|dump|watch|when|emitType)\s*\(/

/** Matches the text of a comment that is a directive, and captures its name. */
export const DIRECTIVE = new RegExp(String.raw`^[ \t]*${DIRECTIVE_START.source}`)
const DIRECTIVE_COMMENT = new RegExp(String.raw`//[ \t]*${DIRECTIVE_START.source}`)
const GLOB_PARTS: Record<string, string> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' }

// Node 20 has no stable matcher for globs, and the package takes no dependency for this.
const globSource = (glob: string): string =>
  glob.replace(/\*\*\/?|[*?]|\{([^{}]*)\}|[^\w/]/g, (part, choices?: string) =>
    choices === undefined
      ? (GLOB_PARTS[part] ?? `\\${part}`)
      : `(?:${choices.split(',').map(globSource).join('|')})`,
  )

function matches(pattern: string | RegExp, path: string, root: string): boolean {
  if (typeof pattern !== 'string') return path.search(pattern) !== -1
  const glob = isAbsolute(pattern) ? relativePath(root, pattern) : pattern.replace(/^\.\/|\/$/g, '')
  // A pattern for a folder covers what is in it.
  return new RegExp(`^${globSource(glob)}(?:/|$)`).test(path)
}

/** Whether the options make this file's directives live, and it seems to have one. */
export function hasLiveDirectives(
  code: string,
  file: string,
  root: string,
  options: TransformOptions,
): boolean {
  const { comments = false, strip = false } = options
  if (comments === false || strip || !DIRECTIVE_COMMENT.test(code)) return false
  const path = relativePath(root, file)
  if (path.split('/').includes('node_modules')) return false
  return comments === true || [comments].flat().some(pattern => matches(pattern, path, root))
}
