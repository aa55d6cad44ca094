import type { CountedExpectNoThrow } from './augment'
import { register } from './register'

export * from '../index'

/**
 * The root entry's `expectNoThrow`, counted by `expect.assertions`.
 *
 * @example
 * const config = expectNoThrow(() => parse(text), SyntaxError)
 */
export const expectNoThrow: CountedExpectNoThrow = register()
