import type { RunnerTestCase } from 'vitest'

type Result = NonNullable<RunnerTestCase['result']>
type Errors = NonNullable<Result['errors']>

const originOf = ({ name, stack = '', message = '' }: Errors[number]): string =>
  name + stack.replace(message, '')

/**
 * Vitest piles up the errors of all attempts. Version 5 also lists the attempts; before that, the last
 * one is found by its place: each attempt left at least one error, and tends to begin as the first did.
 */
export function errorsOfLastAttempt(result: Result): Errors {
  const { errors = [], retryCount = 0, repeatCount = 0 } = result
  if (retryCount === 0 || repeatCount > 0 || errors.length <= retryCount) return errors
  const { attempts } = result as { attempts?: { errors?: Errors }[] }
  const listed = attempts?.at(-1)?.errors
  if (listed) return errors.slice(-listed.length)

  const origins = errors.map(originOf)
  const recurrences = origins.flatMap((origin, index) => (origin === origins[0] ? [index] : []))
  const perAttempt = recurrences.length / (retryCount + 1)
  const start = recurrences.at(Number.isInteger(perAttempt) ? -perAttempt : -1) ?? 0
  return errors.slice(Math.max(start, retryCount))
}
