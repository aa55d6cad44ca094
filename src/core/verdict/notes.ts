import { framesOf } from '../base/frames'
import { classOf, isError, readString } from '../base/values'
import { isClass } from '../judge/classes'
import { type Fault, hasException, type Question } from '../judge/judge'
import { isBrokenAssertion } from '../judge/special-exceptions'
import { cut } from './describe'

export const NOT_AN_ERROR = 'That is not an Error, so it does not record the line that threw it.'

const namedClasses = ({ named }: Question): string[] =>
  [named]
    .flat()
    .flatMap(type => (typeof type === 'function' && isClass(type) && readString(type, 'name')) || [])

// Compiled to ES5, `class X extends Error` makes a plain Error. Only its name or its stack tells.
function lostPrototype(thrown: Error, className: string): boolean {
  const top = framesOf(thrown)[0]?.text ?? ''
  return readString(thrown, 'name') === className || top.includes(` at new ${className} (`)
}

/** Why an exception that looks like the named class is not of it. */
function noteOnLookalike(thrown: Error, question: Question): string | undefined {
  const actual = readString(classOf(thrown), 'name')
  for (const name of namedClasses(question)) {
    const shown = cut(name, 100)
    if (name === actual) return `These are two different classes called ${shown}. Is a module loaded twice?`
    if (actual === 'Error' && lostPrototype(thrown, name)) {
      return `This looks like a ${shown} that lost its prototype, as a class compiled to ES5 does. Call Object.setPrototypeOf(this, new.target.prototype) in its constructor, or raise the compiler's target.`
    }
  }
  return undefined
}

/** What a reader needs to get from the exception to the cause of the verdict. */
export function notesOn(fault: Fault, question: Question): string[] {
  const { reason, thrown, predicateIsFactory, ownerUnknown } = fault
  const didNotMatch = reason === 'other' || reason === 'notAllowed'
  const notes = [
    predicateIsFactory &&
      "The predicate returned a new error or function, which does not count as a match. If it is a factory, pass what it makes, or the error's class.",
    hasException(fault) && !isError(thrown) && NOT_AN_ERROR,
    isError(thrown) && didNotMatch && !question.exact && noteOnLookalike(thrown, question),
    reason === 'other' &&
      !question.isSmokeTest &&
      !ownerUnknown &&
      !fault.canBeAllowed &&
      !isBrokenAssertion(thrown) &&
      'If the test means to allow this exception, name it in toNotThrowExcept().',
    fault.comesFrom && `The function has not started the work that threw. It comes from ${fault.comesFrom}.`,
    ownerUnknown && 'Await each check before the next begins, and do not run such tests concurrently.',
  ]
  return notes.filter(note => typeof note === 'string')
}
