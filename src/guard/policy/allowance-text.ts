import { isInDependency, partsOf, userFrames } from '../../core/base/frames'
import { attempt, classOf, isObject, isPlainObject, read, readString } from '../../core/base/values'
import { isBuiltInErrorClass } from '../../core/judge/classes'
import { describeValue } from '../../core/verdict/describe'

const MAX_LENGTH = 100

function literal(text: string): string {
  const json = JSON.stringify(text)
  return text.includes("'") ? json : `'${json.slice(1, -1).replaceAll('\\"', '"')}'`
}

const escaped = (text: string): string => text.replace(/[\\/^$.*+?()[\]{}|]/g, '\\$&')

/** A pattern for the first frame in user code. It holds a line number only for a frame without a name, outside the test file. */
function placePattern(exception: unknown, testFile: string): string | undefined {
  const frame = userFrames(exception).find(one => !isInDependency(one))
  const { name, location } = partsOf(frame ?? '')
  const [, file, line] = /([^\\/]+):(\d+):\d+$/.exec(location) ?? []
  const [fn] = /[\w$]+(?= \[as |$)/.exec(name) ?? []
  if (!file || /[^\w.-]/.test(file)) return fn && escaped(`${fn} `)
  if (fn) return `${escaped(fn)} .*${escaped(file)}`
  return testFile.endsWith(file) ? escaped(file) : `${escaped(file)}:${line}:`
}

/** Source code that names `exception`, as narrowly as one line can. */
export function sourceNaming(exception: unknown, testFile: string): string {
  const text = typeof exception === 'string' ? exception : readString(exception, 'message')
  // Vitest 5 adds the path of the test file to its message for `process.exit`.
  const start = /\S.*?(?= \(test file: |$)/m.exec(text ?? '')?.[0].slice(0, MAX_LENGTH)
  const place = placePattern(exception, testFile)
  if (place)
    return `{ message: ${start && start !== text ? `/${escaped(start)}/` : literal(text ?? '')}, stack: /${place}/ }`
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
