import type { Named } from '../base/types'
import type { Sighting } from '../observe/observation'
import { isBuiltInErrorClass } from './classes'
import { judge, type Question } from './judge'
import { passesThrough } from './special-exceptions'

const withoutBuiltInClasses = (named: Named): Named[] =>
  Array.isArray(named) ? named.flatMap(withoutBuiltInClasses) : isBuiltInErrorClass(named) ? [] : [named]

/** Whether a sighting counts as thrown by the function. Most caught exceptions are the program's own business. */
export function counts({ exception, caught }: Sighting, question: Question): boolean {
  if (caught !== 'inUserCode' && caught !== 'elsewhere') return true
  if (question.named === undefined || passesThrough(exception)) return false
  // Libraries probe with the built-in classes.
  const named = caught === 'inUserCode' ? question.named : withoutBuiltInClasses(question.named)
  return judge(exception, { ...question, named })?.reason !== 'other'
}
