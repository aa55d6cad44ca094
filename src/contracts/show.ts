import { isCollection, isFunction, isObject, isRecord, isValidDate, tagOf } from './kinds'

const MAX_ITEMS = 12
const MAX_DEPTH = 2
const MAX_STRING = 100

export const cut = (text: string, length: number): string =>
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

function showObject(value: object, depth: number, callsGetters: boolean): string {
  const tag = tagOf(value)
  if (tag === 'Date') return isValidDate(value) ? value.toISOString() : 'Invalid Date'
  if (tag === 'RegExp' || tag === 'Error' || tag === 'URL') return (value as Error).toString()
  if (depth > MAX_DEPTH) return '…'
  const inner = (item: unknown): string => show(item, { depth: depth + 1, callsGetters })
  if (Array.isArray(value)) return `[${list(value, inner)}]`
  if (isCollection(value) || ArrayBuffer.isView(value))
    return `${tag} [${list(value as Iterable<unknown>, inner)}]`
  const field = (key: string): string =>
    callsGetters || 'value' in (Object.getOwnPropertyDescriptor(value, key) ?? {})
      ? inner((value as Record<string, unknown>)[key])
      : '[getter]'
  const fields = list(Object.keys(value), key => `${key}: ${field(key)}`)
  return `${isRecord(value) ? '' : `${value.constructor.name} `}{${fields && ` ${fields} `}}`
}

/** A long string is shown from shortly before the place where it differs from the most alike of `others`. */
function showString(text: string, others: unknown[]): string {
  let start = 0
  for (const other of others) {
    if (typeof other !== 'string' || other === text) continue
    let alike = 0
    while (text[alike] === other[alike]) alike++
    if (alike >= MAX_STRING) start = Math.max(start, alike - 20)
  }
  return JSON.stringify((start > 0 ? '…' : '') + cut(text.slice(start), MAX_STRING))
}

/** A short rendering of any value. The entry must stay small, which rules out an inspector library. */
export function show(
  value: unknown,
  { depth = 0, callsGetters = true, beside = [] as unknown[] } = {},
): string {
  try {
    if (typeof value === 'string') return showString(value, beside)
    if (isFunction(value)) return cut(value.name, 100) || 'a function'
    if (isObject(value)) return cut(showObject(value, depth, callsGetters), 200)
    return Object.is(value, -0) ? '-0' : cut(String(value), 100) + (typeof value === 'bigint' ? 'n' : '')
  } catch {
    return 'an unprintable object'
  }
}
