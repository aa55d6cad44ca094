import type { CountedExpectNoThrow } from '../augment'
import { guardFile } from './install'
import { register } from '../register'

export * from '../../index'
export { allowException, configureGuard } from '../../guard/api'
export type { GuardOptions } from '../../guard/options'

/**
 * The root entry's `expectNoThrow`, counted by `expect.assertions`.
 *
 * @example
 * const config = expectNoThrow(() => parse(text), SyntaxError)
 */
export const expectNoThrow: CountedExpectNoThrow = register()

guardFile()
