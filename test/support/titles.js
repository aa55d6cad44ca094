// A fixture's title says what must become of its test.
//
// It begins with the result: `pass`, `skip`, the verdicts (`fail`, `error`, `usage`, or several joined by +), or
// `plain fail` and `plain error` without one. With `says "text"`, the test's errors must hold that text. With
// `(only …)`, the fixture may leave the test out.

const VERDICTS = { NoThrowAssertionError: 'fail', UnexpectedThrowError: 'error', NoThrowUsageError: 'usage' }

/** A slip in a fixture throws one of these too, so a test may have one only if its name has one of the words. */
const SLIPS = { ReferenceError: /typo|ReferenceError/, TypeError: /crash|TypeError/ }

export const titleOf = ({ name }) => name.split(' > ').at(-1)

export const mayBeLeftOut = title => /\(only [^)]+\)/.test(title)

function resultOf({ kind, errors }) {
  if (errors.length === 0) return kind
  const verdicts = errors.map(error => VERDICTS[error.name])
  return verdicts.some(Boolean) ? verdicts.map(verdict => verdict ?? 'other').join('+') : `plain ${kind}`
}

const wordsOf = ({ name }) => /says "(.*)"/.exec(name)?.[1]

/** A late verdict quotes the title, which does not count. Nor does a line number, unless the words name a line. */
function saysItsWords(entry) {
  const words = wordsOf(entry) ?? ''
  const text = entry.errors
    .map(error => error.stack)
    .join()
    .replaceAll(titleOf(entry), '')
  return (/\w:\d/.test(words) ? text : text.replace(/:\d+:\d+/g, '')).includes(words)
}

function hasSlip(entry) {
  const words = wordsOf(entry)
  const isAskedFor = ({ name, message }) => SLIPS[name].test(entry.name) || (words && message.includes(words))
  return entry.errors
    .map(error => error.thrown ?? error)
    .some(thrown => Object.hasOwn(SLIPS, thrown.name) && !isAskedFor(thrown))
}

/** How an entry of the JSON report differs from its title, if it does. */
export function mismatchOf(entry) {
  if (!titleOf(entry).startsWith(`${resultOf(entry)}:`)) return `is ${resultOf(entry)}`
  if (!saysItsWords(entry)) return 'does not say its words'
  return hasSlip(entry) ? 'has an exception that its title does not ask for' : undefined
}

/** The titles that stand in `source`, each with a pattern for the titles that `test.each` or a template makes of it. */
export function titlesIn(source) {
  const literals = source.matchAll(
    /(['"`])((?:pass|skip|fail|error|usage|plain|other)[a-z +]*: .*?)(?<!\\)\1/g,
  )
  const escaped = text => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
  return [...new Set([...literals].map(([, , title]) => title.replace(/\\(['"\\])/g, '$1')))].map(title => [
    title,
    new RegExp(
      `^${title
        .split(/%[sijo#]|\$\{.*?\}|\$\w+/)
        .map(escaped)
        .join('[^]*')}$`,
    ),
  ])
}
