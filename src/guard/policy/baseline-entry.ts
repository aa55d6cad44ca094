// How a finding reads in the baseline: without what differs among compilers and machines.
import type { TestEntry } from '../../baseline/entry'
import { withoutVaryingNumbers } from '../../baseline/numbers'
import { startOf, withoutQuotedCode } from '../../core/verdict/allowance-text'
import { summaryOf } from '../../core/verdict/describe'
import type { Finding } from './finding'
import { functionText } from './throw-place'

const MAX_START_LENGTH = 200
const MAX_DETAIL_LENGTH = 1000
// Colours, frames of a stack, and the test file that Vitest 5 names in its message for `process.exit`.
// eslint-disable-next-line no-control-regex -- A colour begins with the escape character.
const NOISE = /\x1b\[[\d;]*m|^\s+at .*| \(test file: .*/gm
/** V8 quotes the code with whatever a tool has put into it, but that leaves the last name alone. */
const NOT_ITERABLE = /([\w$]+)[().\]]*(?: is not a function or its return value)? is not (?:async )?iterable/
/** In place of a name, V8 may give the type of the value, or "(intermediate value)". */
const NO_NAME = /^(?:undefined|null|object|true|false|value|\d+)$/

function withoutRoot(text: string, root: string): string {
  const spellings = [root, root.replaceAll('/', '\\'), root.replaceAll('\\', '/')].filter(
    ({ length }) => length > 1,
  )
  return spellings.reduce((rest, path) => rest.replaceAll(path, '<root>'), text)
}

/** The start of a message, and what that leaves out. */
function partsOf(message: string): [start: string, detail: string] {
  const quoting = withoutQuotedCode(message)
  const [, subject = ''] = NOT_ITERABLE.exec(message) ?? []
  if (quoting) return [quoting.text.slice(0, MAX_START_LENGTH), NO_NAME.test(subject) ? '' : subject]
  const start = (startOf(message) ?? '').slice(0, MAX_START_LENGTH)
  const rest = message.slice(message.indexOf(start) + start.length)
  const detail = rest.replace(NOISE, '').replace(/\s+/g, ' ').trim()
  return [start, withoutVaryingNumbers(detail).slice(0, MAX_DETAIL_LENGTH)]
}

/** The entry for a finding of `test`, as if it were the only one. */
export function entryFor({ exception, place }: Finding, test: string, root: string): TestEntry {
  const { name, message } = summaryOf(exception)
  const [start, detail] = partsOf(withoutRoot(message, root))
  return {
    test,
    exception: start ? `${name}: ${start}` : name,
    thrownIn: place && functionText(place.functionName, place.file),
    messageDetail: detail || undefined,
    placeCount: 1,
  }
}
