/**
 * State that every copy of this package in a realm must agree on: the ESM and CommonJS builds, and
 * those loaded again after the runner has reset its modules.
 */
export function shared<State>(name: string, create: () => State): State {
  const key = Symbol.for(`expect-no-throw.${name}`)
  if (!Object.hasOwn(globalThis, key)) {
    // Behind a function, because Jest 30 takes apart the objects on the global when a file ends.
    const state = create()
    Object.defineProperty(globalThis, key, { value: () => state, configurable: true })
  }
  return (Reflect.get(globalThis, key) as () => State)()
}
