/** An error that a runner has serialized is known only by its name. */
export const isVerdictName = (name: string): boolean =>
  name === 'NoThrowAssertionError' || name === 'UnexpectedThrowError'
