import { groupBy } from '../core/base/group-by'
import { type BaselineEntry, type TestEntry, textKey } from './entry'
import { fullIdentityOf } from './matching'

const OUR_FIELDS = ['file', 'test', 'exception', 'thrownIn', 'messageDetail', 'placeCount', 'unhandledCount']

/** The fields that a team has added to an entry. */
export const ownFieldsOf = (entry: TestEntry): Record<string, unknown> =>
  Object.fromEntries(Object.entries(entry).filter(([field]) => !OUR_FIELDS.includes(field)))

export const largestCounts = (entries: TestEntry[]): Pick<TestEntry, 'placeCount' | 'unhandledCount'> => ({
  placeCount: Math.max(...entries.map(({ placeCount = 0 }) => placeCount)) || undefined,
  unhandledCount: Math.max(...entries.map(({ unhandledCount = 0 }) => unhandledCount)) || undefined,
})

function ownFieldsAgree(one: TestEntry, other: TestEntry): boolean {
  const ofOther = ownFieldsOf(other)
  return Object.entries(ownFieldsOf(one)).every(
    ([field, value]) => !(field in ofOther) || JSON.stringify(value) === JSON.stringify(ofOther[field]),
  )
}

function joinAlike(entries: BaselineEntry[]): BaselineEntry[] {
  const joined: BaselineEntry[] = []
  for (const entry of entries) {
    const index = joined.findIndex(other => ownFieldsAgree(entry, other))
    const first = joined[index]
    if (first) joined[index] = { ...first, ...largestCounts([first, entry]), ...ownFieldsOf(entry) }
    else joined.push(entry)
  }
  return joined
}

/** Makes one of the entries that say the same. Two with different values in a field of their own both stay. */
export function joinEntries(entries: BaselineEntry[]): BaselineEntry[] {
  // An identity is slow to work out, and an entry that is alone with its test's name needs none.
  return [...groupBy(entries, ({ test }) => textKey(test)).values()].flatMap(ofTest =>
    ofTest.length === 1 ? ofTest : [...groupBy(ofTest, fullIdentityOf).values()].flatMap(joinAlike),
  )
}
