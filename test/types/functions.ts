import { checkNoThrow, expectNoThrow, type NoThrowResult, UnexpectedThrowError } from 'expect-no-throw'
import { exactly } from './exactly.js'

exactly<string>()(expectNoThrow(() => String(1), TypeError, 'intent'))
exactly<Promise<boolean>>()(expectNoThrow(async () => Boolean(1)))
exactly<Promise<number>>()(expectNoThrow(Promise.resolve(1)))
exactly<Promise<Date>>()(expectNoThrow(() => new Date(), undefined, { background: true }))
exactly<NoThrowResult<Date>>()(checkNoThrow(() => new Date()))
exactly<Promise<NoThrowResult<Date>>>()(checkNoThrow(async () => new Date()))
export const kind: 'error' = new UnexpectedThrowError().kind

// An untyped value stays usable.
export const field: string = expectNoThrow(() => JSON.parse('{}')).field
export const answer: string = checkNoThrow(() => JSON.parse('{}')).kind

export function generic<T>(make: () => T): unknown {
  return expectNoThrow(make)
}

// @ts-expect-error The subject is a result, not a function.
expectNoThrow(7)
// @ts-expect-error The subject gets no arguments.
expectNoThrow((n: number) => n)
// @ts-expect-error A number names no exception.
checkNoThrow(() => 1, 404)
exactly<Promise<Date>>()(expectNoThrow(() => new Date(), { background: true }))
