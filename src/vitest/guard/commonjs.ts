import type { CountedExpectNoThrow } from '../augment'
import { guardFiles } from './install'
import { exportedRunner } from '../internals/runner'
import { requiredVitest } from '../internals/worker'
import { register } from '../register'

export * from '../../index'
export { allowException, configureGuard } from '../../guard/api'

const vitest = requiredVitest()

/** The root entry's `expectNoThrow`, counted by `expect.assertions`. */
export const expectNoThrow: CountedExpectNoThrow = register(vitest, exportedRunner(vitest))

guardFiles(vitest, exportedRunner(vitest))
