import type { CountedExpectNoThrow } from '../augment'
import { guardFiles } from './install'
import { watchRequiredCode } from './required-code'
import { exportedRunner, importRunner } from '../internals/runner'
import { importRunnerOfCommand } from '../internals/runner-of-command'
import { loadedVitest } from '../internals/worker'
import { register } from '../register'

export * from '../../index'
export { allowException, configureGuard } from '../../guard/api'
export type { GuardOptions } from '../../guard/options'

const vitest = loadedVitest() ?? (await import('vitest'))
const runnerClass = exportedRunner(vitest) ?? (await importRunner()) ?? (await importRunnerOfCommand())

/**
 * The root entry's `expectNoThrow`, counted by `expect.assertions`.
 *
 * @example
 * const config = expectNoThrow(() => parse(text), SyntaxError)
 */
export const expectNoThrow: CountedExpectNoThrow = register(vitest, runnerClass)

guardFiles(vitest, runnerClass)
await watchRequiredCode(vitest)
