// Which exceptions are repeats of one another. A framework may run the line that throws several times, as React
// renders twice, and hand on only one of the exceptions. This reads stacks, so ask once a check or a test has ended.
import { framesOf, lineOf } from '../core/base/frames'
import { groupBy } from '../core/base/group-by'
import { readString, textOf } from '../core/base/values'
import { isEscape } from './sighting'

interface Seen {
  exception: unknown
  route: string
}

function lineThatMade(exception: unknown): string | undefined {
  const [top] = framesOf(exception)
  return top && lineOf(top.location)
}

/** Exceptions with the same signature come from one line and say the same. */
export const signatureOf = ({ exception }: { exception: unknown }): string =>
  `${lineThatMade(exception)} ${readString(exception, 'message') ?? textOf(exception)}`

/** One verdict is enough for all with the same key: the crashes of one line, or the like fates of one signature. */
export const keyOf = (seen: Seen): string =>
  (seen.route === 'crash' && lineThatMade(seen.exception)) || `${isEscape(seen)} ${signatureOf(seen)}`

/** Those of `all` that repeat one of `originals`. */
export function repeatsOf<One>(originals: One[], all: One[], toKey: (one: One) => string): One[] {
  const keys = new Set(originals.map(toKey))
  return keys.size === 0 ? [] : all.filter(one => keys.has(toKey(one)))
}

/** The first of each key. */
export const withoutRepeats = <One>(all: One[], toKey: (one: One) => unknown): One[] =>
  [...groupBy(all, toKey).values()].flatMap(group => group.slice(0, 1))
