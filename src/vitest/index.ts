import type { CountedExpectNoThrow } from './augment'
import { exportedRunner, importRunner } from './internals/runner'
import { loadedVitest } from './internals/worker'
import { register } from './register'

export * from '../index'

const vitest = loadedVitest() ?? (await import('vitest'))

/**
 * The root entry's `expectNoThrow`, counted by `expect.assertions`.
 *
 * @example
 * const config = expectNoThrow(() => parse(text), SyntaxError)
 */
export const expectNoThrow: CountedExpectNoThrow = register(
  vitest,
  exportedRunner(vitest) ?? (await importRunner()),
)
