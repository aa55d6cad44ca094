import type { types } from 'node:util'

type Method = (this: object) => unknown

/* eslint-disable @typescript-eslint/unbound-method -- Built-in methods are called on the value, which may have its own. */

/**
 * Prints a value without running any of the program's code: no getter, iterator, method or trap. Node's
 * inspector runs some. Like the helpers in tracer.ts, its source is copied, and may use only `globalThis`.
 */
export function print(value: unknown): string {
  const { Array, Date, Error, JSON, Map, Object, RegExp, Set, String, Uint8Array } = globalThis
  const node = globalThis.process as Partial<NodeJS.Process> | undefined
  const is = node?.getBuiltinModule?.('node:util').types as Partial<typeof types> | undefined
  const [maxDepth, maxItems, maxString, maxLength] = [8, 100, 500, 5000]
  let room = maxLength

  const cut = (text: string, length: number): string =>
    text.length > length ? `${text.slice(0, length)}…` : text
  const own = (owner: unknown, key: PropertyKey): unknown =>
    Object(owner) === owner && !is?.isProxy?.(owner)
      ? Object.getOwnPropertyDescriptor(owner, key)?.value
      : undefined
  const nameOf = (fn: unknown): string =>
    typeof own(fn, 'name') === 'string' ? (own(fn, 'name') as string) : ''

  const getter = (prototype: object, key: string): Method =>
    (Object.getOwnPropertyDescriptor(prototype, key) as { get: Method }).get

  /** Calls a built-in method on a value of its kind. A browser tells the kind only by whether that throws. */
  function builtIn(
    kind: 'isDate' | 'isRegExp' | 'isMap' | 'isSet' | 'isTypedArray',
    method: Method,
    self: object,
  ): unknown {
    try {
      return is?.[kind]?.(self) === false ? undefined : method.call(self)
    } catch {
      return undefined
    }
  }

  function list<Item>(items: Iterable<Item>, show: (item: Item) => string): string[] {
    const shown: string[] = []
    for (const item of items) {
      if (shown.length === maxItems || room <= 0) return [...shown, '…']
      shown.push(show(item))
    }
    return shown
  }

  function showField(owner: object, key: PropertyKey, outer: object[]): string {
    const field = Object.getOwnPropertyDescriptor(owner, key)
    return !field ? '<empty>' : 'value' in field ? show(field.value, outer) : '[Getter]'
  }

  function showObject(object: object, outer: object[]): string {
    const name = nameOf(own(Object.getPrototypeOf(object), 'constructor'))
    const enclose = (open: string, parts: string[], close: string): string =>
      `${/^(?:Object|Array|)$/.test(name) ? '' : `${name} `}${open}${parts.length > 0 ? ` ${parts.join(', ')} ` : ''}${close}`
    const time = builtIn('isDate', Date.prototype.getTime, object) as number | undefined
    if (time !== undefined) return time === time ? new Date(time).toISOString() : 'Invalid Date'
    const pattern = builtIn('isRegExp', getter(RegExp.prototype, 'source'), object) as string | undefined
    if (pattern !== undefined) return `/${cut(pattern, maxString)}/`

    const inner = [...outer, object]
    const typedArray = Object.getPrototypeOf(Uint8Array.prototype) as object
    const length = Array.isArray(object)
      ? object.length
      : builtIn('isTypedArray', getter(typedArray, 'length'), object)
    if (typeof length === 'number')
      return enclose(
        '[',
        list(Array(length).keys(), index => showField(object, index, inner)),
        ']',
      )

    const entries = builtIn('isMap', Map.prototype.entries, object) as Iterable<unknown[]> | undefined
    const members = builtIn('isSet', Set.prototype.values, object) as Iterable<unknown> | undefined
    const keys = Object.keys(object)
    const isError = is?.isNativeError?.(object) ?? object instanceof Error
    if (isError && own(object, 'message') && !keys.includes('message')) keys.unshift('message')
    return enclose(
      '{',
      [
        ...list(entries ?? [], entry => `${show(entry[0], inner)} => ${show(entry[1], inner)}`),
        ...list(members ?? [], member => show(member, inner)),
        ...list(
          keys,
          key => `${/^[\w$]+$/.test(key) ? key : show(key, inner)}: ${showField(object, key, inner)}`,
        ),
      ],
      '}',
    )
  }

  function showLeaf(leaf: unknown, outer: object[]): string | undefined {
    if (typeof leaf === 'string')
      return `'${JSON.stringify(cut(leaf, maxString)).slice(1, -1).replaceAll('\\"', '"')}'`
    if (Object(leaf) !== leaf)
      return Object.is(leaf, -0) ? '-0' : String(leaf) + (typeof leaf === 'bigint' ? 'n' : '')
    if (is?.isProxy?.(leaf)) return '[Proxy]'
    if (typeof leaf === 'function') return `[Function: ${nameOf(leaf) || '(anonymous)'}]`
    if (outer.includes(leaf as object)) return '[Circular]'
    return outer.length === maxDepth ? '…' : undefined
  }

  function show(shown: unknown, outer: object[]): string {
    const leaf = showLeaf(shown, outer)
    room -= (leaf?.length ?? 0) + 2
    return leaf ?? showObject(shown as object, outer)
  }

  try {
    return cut(show(value, []), maxLength)
  } catch {
    return '(cannot be printed)'
  }
}
