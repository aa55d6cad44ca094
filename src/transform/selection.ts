// Which files have anything to transform, as far as their text and path show.
import { isAbsolute } from 'node:path'
import picomatch from 'picomatch'
import { relativePath } from '../core/base/paths'
import type { TransformOptions } from './options'

export const CONTRACTS_ENTRY = 'expect-no-throw/contracts'
const DIRECTIVE_START = /#(assert|emit|dump|watch|when|emitType)\s*\(/

/** Matches the text of a comment that is a directive, and captures its name. */
export const DIRECTIVE = new RegExp(String.raw`^[ \t]*${DIRECTIVE_START.source}`)
const DIRECTIVE_COMMENT = new RegExp(String.raw`//[ \t]*${DIRECTIVE_START.source}`)

// No wildcard of picomatch matches `..`, so both sides get a name in its place.
const withNamedParents = (path: string): string => path.replace(/(?<=^|\/)\.\.(?=\/|$)/g, '\0\0')

/**
 * The option knows `*`, `**`, `?` and braces. All else is literal, as in `app/(shop)/[id]`, and `**` crosses
 * folders wherever it stands.
 */
const forPicomatch = (glob: string): string =>
  withNamedParents(glob)
    .replace(/[()[\]+@!|^$"\\]/g, '\\$&')
    .replace(/\{([^{},]*)\}/g, '$1')
    .replace(/(?<=[^/])\*\*\//g, '{,*/,*/**/}')
    .replace(/\*\*(?!\/)/g, '{*,*/**/*}')

function matches(pattern: string | RegExp, path: string, root: string): boolean {
  if (typeof pattern !== 'string') return path.search(pattern) !== -1
  const glob = isAbsolute(pattern) ? relativePath(root, pattern) : pattern.replace(/^\.\/|\/$/g, '')
  if (glob === '') return false
  // A pattern for a folder covers what is in it.
  const names = withNamedParents(path).split('/')
  const isMatch = picomatch(forPicomatch(glob), { dot: true })
  return names.some((_, index) => isMatch(names.slice(0, index + 1).join('/')))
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
