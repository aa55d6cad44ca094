// An object that stands first and is not made of options names an exception by its fields. That has to keep working,
// so a misspelt option gets only a notice.
import { Array, Math, Object } from '../../core/base/intrinsics'
import { isPlainObject, readData } from '../../core/base/values'
import { describeValue } from '../../core/verdict/describe'
import { fitsOption } from './usage'

/** Errors often have fields whose names are like `message`, so that one is left out. */
const OPTIONS = ['timeout', 'caught', 'allow', 'allowPending', 'background', 'exact', 'reported']

/** How many letters have to be added, removed or changed. Two that are swapped count as two. */
function distance(one: string, other: string): number {
  let row = Array.from({ length: other.length + 1 }, (_, index) => index)
  for (const [index, letter] of [...one].entries()) {
    const next = [index + 1]
    for (const [column, otherLetter] of [...other].entries()) {
      const changed = Number(row[column]) + (letter === otherLetter ? 0 : 1)
      next.push(Math.min(changed, Number(row[column + 1]) + 1, Number(next[column]) + 1))
    }
    row = next
  }
  return Number(row.at(-1))
}

function isNear(field: string, option: string): boolean {
  const [given, meant] = [field.toLowerCase(), option.toLowerCase()]
  const allowed = given.length > 8 ? 2 : 1
  const isScrambled = [...given].sort().join() === [...meant].sort().join()
  const lengths = Math.abs(given.length - meant.length)
  return lengths <= 2 && (given.startsWith(meant) || isScrambled || distance(given, meant) <= allowed)
}

/** What to say of a sole argument that is read as an exception, if it looks like options. */
export function nearMissIn(named: unknown): string | undefined {
  if (!isPlainObject(named)) return undefined
  const fields = Object.keys(named)
  const [option] = fields.flatMap(field =>
    OPTIONS.includes(field)
      ? []
      : OPTIONS.filter(name => isNear(field, name) && fitsOption(readData(named, field), name)),
  )
  // `timeout` and `allow` are fields of errors too.
  const spoilt = fields.find(field => OPTIONS.includes(field) && field !== 'timeout' && field !== 'allow')
  const advice = option
    ? `Did you mean the option ${option}?`
    : spoilt && `If ${spoilt} is meant as an option, correct its value and the other names.`
  return (
    advice && `takes ${describeValue(named)} for the fields of an exception, and not for options. ${advice}`
  )
}
