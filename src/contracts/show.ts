import { isCollection, isFunction, isObject, isRecord, isValidDate, tagOf } from './kinds'

const MAX_ITEMS = 12
const MAX_DEPTH = 2

const cut = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length)}…` : text

export function list<Item>(
  items: Iterable<Item>,
  print: (item: Item) => string = item => show(item),
): string {
  const shown: string[] = []
  for (const item of items) {
    if (shown.push(shown.length < MAX_ITEMS ? print(item) : '…') > MAX_ITEMS) break
  }
  return cut(shown.join(', '), 400)
}

function showObject(value: object, depth: number): string {
  const tag = tagOf(value)
  if (tag === 'Date') return isValidDate(value) ? value.toISOString() : 'Invalid Date'
  if (tag === 'RegExp' || tag === 'Error' || tag === 'URL') return (value as Error).toString()
  if (depth > MAX_DEPTH) return '…'
  const inner = (item: unknown): string => show(item, depth + 1)
  if (Array.isArray(value)) return `[${list(value, inner)}]`
  if (isCollection(value) || ArrayBuffer.isView(value))
    return `${tag} [${list(value as Iterable<unknown>, inner)}]`
  const fields = list(Object.keys(value), key => `${key}: ${inner((value as Record<string, unknown>)[key])}`)
  return `${isRecord(value) ? '' : `${value.constructor.name} `}{${fields && ` ${fields} `}}`
}

/** A short rendering of any value. The entry must stay small, which rules out an inspector library. */
export function show(value: unknown, depth = 0): string {
  try {
    if (typeof value === 'string') return JSON.stringify(cut(value, 100))
    if (isFunction(value)) return cut(value.name, 100) || 'a function'
    if (isObject(value)) return cut(showObject(value, depth), 200)
    return Object.is(value, -0) ? '-0' : cut(String(value), 100) + (typeof value === 'bigint' ? 'n' : '')
  } catch {
    return 'an unprintable object'
  }
}

/** The condition that a function returns, as written: `n > 0` for `(text, n) => n > 0`. */
export function quote(condition: (...args: never[]) => unknown): string {
  const source = String(condition).replace(/\s+/g, ' ')
  const body = /^(?:[\w$]+|\((?:[^()]|\([^()]*\))*\)) ?=> ?(.*)/.exec(source)?.[1]
  const returned = /^(?:function[^(]*\([^)]*\) ?|[\w$]+\([^)]*\) ?)?\{ ?return ([^;]*?);? ?\}$/.exec(
    body ?? source,
  )?.[1]
  return cut(returned ?? body ?? (condition.name || source), 200)
}
