import { Array } from '../../core/base/intrinsics'
import type { Named } from '../../core/base/types'
import { inheritsFrom } from '../../core/base/values'
import { isBuiltInErrorClass } from '../../core/judge/classes'
import { isControlFlow } from '../../core/judge/control-flow'
import { judge, type Question } from '../../core/judge/judge'
import { passesThrough } from '../../core/judge/special-exceptions'
import type { Recorded } from '../../watch/history'
import { isThrownOnPurpose } from '../../watch/sighting'

const withoutBuiltInClasses = (named: Named): Named[] =>
  Array.isArray(named) ? named.flatMap(withoutBuiltInClasses) : isBuiltInErrorClass(named) ? [] : [named]

function isNamed({ exception, route }: Recorded, question: Question): boolean {
  if (question.named === undefined || question.excuses) return false
  // Libraries probe with the built-in classes.
  const named = route === 'thrownInUserCode' ? question.named : withoutBuiltInClasses(question.named)
  return judge(exception, { ...question, named })?.reason !== 'other'
}

/** Whether it is an Error that no library expects, as one does in a probe or a poll. */
export const isUnexpectedError = ({ exception, history }: Recorded): boolean =>
  inheritsFrom(exception, 'Error') &&
  !passesThrough(exception) &&
  !history.sightings.some(one => one.expectedBy ?? one.isPolled)

/** Whether it has reached user code, and is none of the Errors with which a sound program steers itself. */
export const isFailure = (fate: Recorded): boolean =>
  fate.history.reachedBy !== undefined &&
  isUnexpectedError(fate) &&
  !isControlFlow(fate.exception, fate.history.reachedBy === 'throw')

/** Whether an exception counts as thrown by the function. Most caught exceptions are the program's own business. */
export function counts(fate: Recorded, question: Question): boolean {
  if (!isThrownOnPurpose(fate.route)) return true
  if (!question.caught || passesThrough(fate.exception)) return false
  return isNamed(fate, question) || (question.caught === 'all' && isFailure(fate))
}
