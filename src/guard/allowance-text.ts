import { attempt, classOf, isObject, isPlainObject, read, readString } from '../core/base/values'
import { isBuiltInErrorClass } from '../core/judge/classes'
import { describeValue } from '../core/verdict/describe'

const MAX_LENGTH = 100

function literal(text: string): string {
  const json = JSON.stringify(text)
  return text.includes("'") ? json : `'${json.slice(1, -1).replaceAll('\\"', '"')}'`
}

/** Source code that names `exception`, as narrowly as one short line can. */
export function sourceNaming(exception: unknown): string {
  const text = typeof exception === 'string' ? exception : readString(exception, 'message')
  // Vitest 5 adds the path of the test file to its message for `process.exit`.
  const [firstLine] = /\S.*?(?= \(test file: |$)/m.exec(text ?? '') ?? []
  if (firstLine) return literal(firstLine.slice(0, MAX_LENGTH))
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
