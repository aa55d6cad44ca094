import type { CountedExpectNoThrow } from './augment'
import { exportedRunner } from './internals/runner'
import { requiredVitest } from './internals/worker'
import { register } from './register'

export * from '../index'

const vitest = requiredVitest()

/**
 * The root entry's `expectNoThrow`, counted by `expect.assertions`.
 *
 * @example
 * const config = expectNoThrow(() => parse(text), SyntaxError)
 */
export const expectNoThrow: CountedExpectNoThrow = register(vitest, exportedRunner(vitest))
