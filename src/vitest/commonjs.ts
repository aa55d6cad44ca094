import { NoThrowUsageError } from '../matchers/base/errors'
import './augment'
import { exportedRunner, loadedVitest } from './internals'
import { register } from './register'

export * from '../index'

// Vitest cannot be required, so there is nothing to fall back on.
const vitest = loadedVitest()
if (!vitest)
  throw new NoThrowUsageError('expect-no-throw/vitest can be required only inside a Vitest test run.')

/** The root entry's `expectNoThrow`, counted by `expect.assertions`. */
export const expectNoThrow = register(vitest, exportedRunner(vitest))
