// The note that the guard puts on a test's own error. A reporter reads it back, since only text leaves a worker of Jest.
import { describeThrown } from './describe'

const MAX_LISTED = 3
const MAX_MESSAGE = 300
const NOTE = /\s*\n\s*During this test, (?:an exception was|\d+ exceptions were) caught:\n((?:.+\n?)*)/

export interface Caught {
  exception: unknown
  /** Such as `listUsers (src/users.js:14)`. */
  thrownIn: string | undefined
  /** Such as `src/app.js:31`. */
  caughtIn: string | undefined
}

function linesOf({ exception, thrownIn, caughtIn }: Caught): string[] {
  const places = [thrownIn && `thrown in ${thrownIn}`, caughtIn && `caught in ${caughtIn}`].filter(Boolean)
  // On one line, nothing in a message can be taken for a frame.
  const what = `  ${describeThrown(exception, MAX_MESSAGE).replace(/\s+/g, ' ')}`
  return places.length > 0 ? [what, `    ${places.join(', ')}`] : [what]
}

/** It lists the last few of `all`, and counts the rest. */
export function caughtNote<One>(all: One[], describe: (one: One) => Caught): string | undefined {
  if (all.length === 0) return undefined
  const earlier = all.length - MAX_LISTED
  return [
    `During this test, ${all.length === 1 ? 'an exception was' : `${all.length} exceptions were`} caught:`,
    ...all.slice(-MAX_LISTED).map(describe).flatMap(linesOf),
    ...(earlier > 0 ? [`  … and ${earlier} before these`] : []),
  ].join('\n')
}

export const withoutCaughtNote = (message: string): string => message.replace(NOTE, '')

/** The first exception that the note in a message lists. */
export function firstCaughtIn(
  message: string,
): { name: string; message: string; thrownAt?: string | undefined } | undefined {
  const [what = '', places = ''] = NOTE.exec(message)?.[1]?.split('\n') ?? []
  const [, name, text = ''] = /^ *([^\s:]+)(?: \[.*?\])?(?:: (.*))?/.exec(what) ?? []
  const [, thrownAt] = /^ +thrown in .*? \((.*?)\)(?:, caught in .*)?$/.exec(places) ?? []
  return name === undefined ? undefined : { name, message: text, thrownAt }
}
