import { Array } from '../../core/base/intrinsics'
import type { Named } from '../../core/base/types'
import { isBuiltInErrorClass } from '../../core/judge/classes'
import { judge, type Question } from '../../core/judge/judge'
import { passesThrough } from '../../core/judge/special-exceptions'
import { isThrownOnPurpose, type Sighting } from '../../watch/sighting'

const withoutBuiltInClasses = (named: Named): Named[] =>
  Array.isArray(named) ? named.flatMap(withoutBuiltInClasses) : isBuiltInErrorClass(named) ? [] : [named]

/** Whether a sighting counts as thrown by the function. Most caught exceptions are the program's own business. */
export function counts({ exception, route }: Sighting, question: Question): boolean {
  if (!isThrownOnPurpose(route)) return true
  if (question.named === undefined || passesThrough(exception)) return false
  // Libraries probe with the built-in classes.
  const named = route === 'thrownInUserCode' ? question.named : withoutBuiltInClasses(question.named)
  return judge(exception, { ...question, named })?.reason !== 'other'
}
