/**
 * Has `around` take each call of `owner[key]`, until the returned function is called. The stand-in is
 * a proxy, so that it has the name, the length and the properties of the function.
 */
export function interceptCalls(
  owner: object,
  key: PropertyKey,
  around: (call: (...args: unknown[]) => unknown, args: unknown[], self: unknown) => unknown,
): () => void {
  const original: unknown = Reflect.get(owner, key)
  if (typeof original !== 'function') return () => {}
  const standIn = new Proxy(original, {
    apply: (target, self, args: unknown[]) =>
      around((...given): unknown => Reflect.apply(target, self, given), args, self),
  })
  Reflect.set(owner, key, standIn)
  return () => {
    if (Reflect.get(owner, key) === standIn) Reflect.set(owner, key, original)
  }
}
