import type { CountedExpectNoThrow } from '../augment'
import { guardFiles } from './install'
import { exportedRunner } from '../internals/runner'
import { requiredVitest } from '../internals/worker'
import { register } from '../register'

export * from '../../index'
export { allowException, configureGuard } from '../../guard/api'
export type { GuardOptions } from '../../guard/options'

const vitest = requiredVitest()

/**
 * The root entry's `expectNoThrow`, counted by `expect.assertions`.
 *
 * @example
 * const config = expectNoThrow(() => parse(text), SyntaxError)
 */
export const expectNoThrow: CountedExpectNoThrow = register(vitest, exportedRunner(vitest))

guardFiles(vitest, exportedRunner(vitest), { isRequired: true })
