// Whether an entry stands for what a run has found. How many places it holds is not asked here.
import { type BaselineEntry, type TestEntry, textKey } from './entry'
import { withoutNumbers, withoutVaryingNumbers } from './numbers'

/** The digits in these messages are part of the program's code. */
const QUOTES_CODE = /^(?:Type|Reference)Error: |process\.exit/

export const hasCounts = ({ placeCount }: TestEntry): boolean => placeCount !== undefined

export const isOfSameTest = (one: TestEntry, other: TestEntry): boolean =>
  textKey(one.test) === textKey(other.test)

/** An entry can hold only what has the same key. */
export const entryKey = ({ test, exception, thrownIn = '' }: TestEntry): string =>
  textKey([test, withoutNumbers(exception), thrownIn].join('\0'))

/** Entries of one file with the same identity say the same, apart from their counts. */
export const identityOf = (entry: TestEntry): string =>
  textKey(
    [entryKey(entry), withoutVaryingNumbers(entry.exception), entry.messageDetail, hasCounts(entry)].join(
      '\0',
    ),
  )

export const fullIdentityOf = (entry: BaselineEntry): string => `${textKey(entry.file)}\0${identityOf(entry)}`

/** Whether the exception is the entry's. A detail that only one of them has decides nothing, since a compiler may hide it. */
export function hasSameException(entry: TestEntry, found: TestEntry): boolean {
  // An entry without counts was written when any number could differ, and may rely on that.
  const mask = hasCounts(entry) || QUOTES_CODE.test(entry.exception) ? withoutVaryingNumbers : withoutNumbers
  const isSame = (one: string, other: string): boolean => textKey(mask(one)) === textKey(mask(other))
  const [detail, foundDetail] = [entry.messageDetail, found.messageDetail]
  return isSame(entry.exception, found.exception) && (!detail || !foundDetail || isSame(detail, foundDetail))
}

const partsOf = ({ thrownIn = '' }: TestEntry): string[] => textKey(thrownIn).split(/ \((.*)/, 2)

/** Whether `found` is the entry's exception, in a function that has kept its name or its file. */
export function mayHaveMoved(entry: TestEntry, found: TestEntry): boolean {
  const foundParts = partsOf(found)
  return partsOf(entry).some((part, index) => part === foundParts[index]) && hasSameException(entry, found)
}
