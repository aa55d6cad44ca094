import { JSON, Object } from '../base/intrinsics'
import { attempt, classOf, isObject, isPlainObject, read, readString } from '../base/values'
import { isBuiltInErrorClass } from '../judge/classes'
import { describeValue } from './describe'

const MAX_LENGTH = 100

function literal(text: string): string {
  const json = JSON.stringify(text)
  return text.includes("'") ? json : `'${json.slice(1, -1).replaceAll('\\"', '"')}'`
}

const escaped = (text: string): string => text.replace(/[\\/^$.*+?()[\]{}|]/g, '\\$&')

/**
 * V8 quotes the code that crashed, with whatever a compiler or a coverage tool has put into it. Returns the rest of
 * such a message, as a pattern and as a text.
 */
export function withoutQuotedCode(message: string): { pattern: string; text: string } | undefined {
  const [destructuring] = /^Cannot destructure (?:property '.*?' of )?(?=')/.exec(message) ?? []
  if (destructuring) return { pattern: escaped(destructuring.trimEnd()), text: `${destructuring}…` }
  if (/ is not (?:async )?iterable/.test(message))
    return { pattern: 'is not (async )?iterable', text: '… is not iterable' }
  const [, callee = '', what] = /^(.*) (is not a (?:function|constructor))$/s.exec(message) ?? []
  if (!what || !/\(|=>/.test(callee)) return undefined
  // Of an arrow function, V8 quotes the text, and not even the end of that is safe from a tool.
  const [, lastName] = (!callee.includes('=>') && /([\w$]+)\)*$/.exec(callee)) || []
  return { pattern: lastName ? `${escaped(lastName)}\\)* ${what}` : what, text: `…${lastName ?? ''} ${what}` }
}

/** The first line of a message. Vitest 5 adds the path of the test file to its message for `process.exit`. */
export const startOf = (message: string): string | undefined =>
  /\S.*?(?= \(test file: |$)/m.exec(message)?.[0]

/** Source code that names `exception`, as narrowly as one line can. `place` is where it was thrown, in the guard's words. */
export function sourceNaming(exception: unknown, place: string | undefined): string {
  const text = typeof exception === 'string' ? exception : readString(exception, 'message')
  const start = startOf(text ?? '')?.slice(0, MAX_LENGTH)
  if (place) {
    const pattern =
      withoutQuotedCode(text ?? '')?.pattern ?? (start && start !== text ? escaped(start) : undefined)
    return `{ message: ${pattern ? `/${pattern}/` : literal(text ?? '')}, stack: /${escaped(place)}/ }`
  }
  // The message of a schema's error may begin with a bare bracket, which most messages would match.
  const name = readString(exception, 'name')
  if (start && name && !/[\p{L}\d]/u.test(start)) return `{ name: ${literal(name)} }`
  if (start) return literal(start)
  if (typeof exception === 'symbol') return "thrown => typeof thrown === 'symbol'"
  if (!isObject(exception)) return `thrown => Object.is(thrown, ${describeValue(exception)})`

  const type = classOf(exception)
  const className = readString(type, 'name')
  if (className && !isPlainObject(exception) && !isBuiltInErrorClass(type)) return className
  const key = attempt(() => Object.keys(exception))?.find(name => !isObject(read(exception, name)))
  if (key !== undefined)
    return `{ ${/^\w+$/.test(key) ? key : literal(key)}: ${describeValue(read(exception, key))} }`
  return text === undefined ? 'thrown => !thrown?.message' : `{ message: ${literal(text)} }`
}
