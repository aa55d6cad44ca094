// This folder holds every private API of Jest that the adapter uses. Each fails through this function when it is gone.
import { NoThrowUsageError } from '../../core/base/errors'

export function unsupported(what: string): never {
  throw new NoThrowUsageError(
    `expect-no-throw/jest cannot find ${what}, so checks that nobody awaited would be lost. It supports Jest 29 and 30 with their default runner, jest-circus. Elsewhere, use expect-no-throw/matchers.`,
  )
}
