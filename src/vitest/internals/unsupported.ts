// This folder holds every private API of Vitest that the adapter and its reporter use. Each fails through this
// function when it is gone.
import { NoThrowUsageError } from '../../core/base/errors'

export function unsupported(what: string): never {
  throw new NoThrowUsageError(
    `expect-no-throw/vitest cannot find ${what}, so results would be lost. It supports test runs of Vitest 3, 4 and 5. Elsewhere, use expect-no-throw/matchers.`,
  )
}
