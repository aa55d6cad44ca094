type Pattern = [source: string, flags: string]

/** The plugin's option `exclude`, in a form that can be sent to a browser. */
export interface Exclusions {
  /** These are for the path from the root, and for the whole path. */
  globs: Pattern[]
  /** A file that matches one of these is not excluded after all. */
  negatedGlobs: Pattern[]
  /** These are for the whole path. */
  regExps: Pattern[]
}

/** Returns the test of whether a file is excluded, given its whole path and that from the root. */
export function exclusionTest(exclusions: Exclusions): (path: string, fromRoot: string) => boolean {
  const compile = (patterns: Pattern[]): ((path: string) => boolean) => {
    const compiled = patterns.map(pattern => new RegExp(...pattern))
    return path => compiled.some(pattern => path.search(pattern) !== -1)
  }
  const isNamed = compile(exclusions.globs)
  const isKept = compile(exclusions.negatedGlobs)
  const isMatched = compile(exclusions.regExps)
  // Negated globs alone name all that is not excluded.
  const excludesRest =
    exclusions.negatedGlobs.length > 0 && exclusions.globs.length + exclusions.regExps.length === 0
  return (path, fromRoot) =>
    (excludesRest || isNamed(fromRoot) || isNamed(path) || isMatched(path)) &&
    !isKept(fromRoot) &&
    !isKept(path)
}
