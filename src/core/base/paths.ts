// Paths as text, for code that also runs in a browser. On Windows, a path may have slashes or backslashes.
import { attempt } from './values'

const withSlashes = (path: string): string => path.replaceAll('\\', '/')

/** The file behind a frame's path, or behind the URL under which Vite serves it from `root`. */
export function filePathOf(pathOrUrl: string, root: string): string {
  const [, served] = /^https?:\/\/[^/]*(\/.*)/.exec(pathOrUrl) ?? []
  if (served === undefined) return withSlashes(pathOrUrl)
  const decoded = attempt(() => decodeURI(served)) ?? served
  const path = decoded.replace(/^\/@fs(?=\/)/, '').replace(/^\/(?=[A-Za-z]:)/, '')
  const folder = withSlashes(root).replace(/\/$/, '')
  return decoded.startsWith('/@fs/') || path.startsWith(`${folder}/`) ? path : folder + path
}

/** The way from `root` to a file, with slashes. There is none to another drive, so such a path stays whole. */
export function relativePath(root: string, pathOrUrl: string): string {
  const names = filePathOf(pathOrUrl, root).split('/')
  const rootNames = withSlashes(root).replace(/\/$/, '').split('/')
  const ignoresCase = /^[A-Za-z]:/.test(root)
  const differs = (name: string, index: number): boolean =>
    ignoresCase ? name.toLowerCase() !== names[index]?.toLowerCase() : name !== names[index]
  const firstDifferent = rootNames.findIndex(differs)
  if (firstDifferent === 0) return names.join('/')
  const common = firstDifferent === -1 ? rootNames.length : firstDifferent
  return [...rootNames.slice(common).map(() => '..'), ...names.slice(common)].join('/')
}
