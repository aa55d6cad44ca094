import type objectInspect from 'object-inspect'
import { Array, Object } from '../base/intrinsics'
import { uninstrumented, uninstrumentedMessage } from '../base/uninstrumented'
import {
  attempt,
  classOf,
  isAsymmetricMatcher,
  isError,
  read,
  readString,
  sourceOf,
  textOf,
} from '../base/values'
import { isClass } from '../judge/classes'
import { isSuppressedError } from './related'

const INSPECT_LIMITS = { depth: 3, maxStringLength: 300, maxCollectionLength: 12, customInspect: false }
// zone.js adds `longStack`.
const SHOWN_ELSEWHERE = ['name', 'message', 'stack', 'cause', 'longStack']
const MAX_FIELDS = 12
const MAX_SUMMARY = 3000

export function cut(text: string, length: number): string {
  if (text.length <= length) return text
  const kept = text.slice(0, length).replace(/[\ud800-\udbff]$/, '')
  return `${kept}… (${text.length - kept.length} more characters)`
}

// The inspector is bundled, so this loads no file. It only spares a test file without verdicts the
// building of the inspector's tables.
const inspect = (value: unknown): string =>
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  (require('object-inspect') as typeof objectInspect)(value, INSPECT_LIMITS)

export function describeValue(value: unknown): string {
  return cut(attempt(() => inspect(value)) ?? `[${typeof value} that cannot be printed]`, 600)
}

function describeFields(error: Error): string {
  const isShown = (key: string): boolean =>
    SHOWN_ELSEWHERE.includes(key) ||
    (isSuppressedError(error) && (key === 'error' || key === 'suppressed')) ||
    (key === 'errors' && attempt(() => Array.isArray(read(error, key))) === true)
  const keys = (attempt(() => Object.keys(error)) ?? []).filter(key => !isShown(key))
  const fields = keys.slice(0, MAX_FIELDS).map(key => `${cut(key, 100)}: ${describeValue(read(error, key))}`)
  if (keys.length > MAX_FIELDS) fields.push('…')
  return fields.length === 0 ? '' : ` { ${cut(fields.join(', '), 600)} }`
}

// `class DiskFull extends Error {}` leaves `name` as "Error", and the class is what a test names.
function titleOf(error: Error): string {
  const name = readString(error, 'name') || 'Error'
  const className = readString(classOf(error), 'name') || 'Error'
  if (className === 'Error' || className === name) return name
  return name === read(Object.getPrototypeOf(classOf(error)), 'name') || name === 'Error'
    ? className
    : `${className} [${name}]`
}

export function describeThrown(thrown: unknown, messageLength: number): string {
  if (typeof thrown === 'string') return `'${cut(thrown, messageLength)}'`
  if (!isError(thrown)) return describeValue(thrown)
  const message = read(thrown, 'message') ?? ''
  const text =
    typeof message === 'string' ? cut(uninstrumentedMessage(message), messageLength) : describeValue(message)
  return `${cut(attempt(() => titleOf(thrown)) ?? 'Error', 200)}${text && `: ${text}`}${describeFields(thrown)}`
}

export function describeNamed(named: unknown): string {
  if (Array.isArray(named)) return named.map(describeNamed).join(' or ')
  if (typeof named === 'string') return `a message containing ${describeValue(named)}`
  if (typeof named === 'function') {
    if (isClass(named)) return readString(named, 'name') || 'an anonymous class'
    const source = uninstrumented(sourceOf(named)).replace(/\s+/g, ' ')
    return source.startsWith('function') && named.name ? named.name : cut(source, 200)
  }
  if (isAsymmetricMatcher(named)) {
    const sample = read(named, 'sample')
    const title = textOf(named)?.replace('[object Object]', 'an asymmetric matcher')
    return `${title ?? 'an asymmetric matcher'}${sample === undefined ? '' : ` ${describeValue(sample)}`}`
  }
  return describeThrown(named, 600)
}

/** The name and the message of what was thrown, as plain text for a report. A value that is no error has its type as its name. */
export function summaryOf(thrown: unknown): { name: string; message: string } {
  if (!isError(thrown))
    return {
      name: typeof thrown,
      message: typeof thrown === 'string' ? cut(thrown, MAX_SUMMARY) : describeValue(thrown),
    }
  const title = attempt(() => titleOf(thrown)) ?? 'Error'
  // Of a class whose errors have another name, the name is enough.
  const name = /\[(.*)\]$/.exec(title)?.[1] ?? title
  const message = uninstrumentedMessage(readString(thrown, 'message') ?? '')
  return { name: cut(name, 200), message: cut(message, MAX_SUMMARY) }
}
