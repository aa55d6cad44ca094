import type { CountedExpectNoThrow } from './augment'
import { exportedRunner, requiredVitest } from './internals'
import { register } from './register'

export * from '../index'

const vitest = requiredVitest()

/** The root entry's `expectNoThrow`, counted by `expect.assertions`. */
export const expectNoThrow: CountedExpectNoThrow = register(vitest, exportedRunner(vitest))
