// A test may stub a global or spy on one of its functions. These copies are taken as the package loads, so that
// watching runs nothing that a test has put there. A lint rule has the code beside the tests use them.

const { defineProperties, getOwnPropertyDescriptors } = globalThis.Object

function copyOf<BuiltIn extends object>(builtIn: BuiltIn): BuiltIn {
  const copy: unknown = typeof builtIn === 'function' ? (builtIn as () => unknown).bind(undefined) : {}
  return defineProperties(copy, getOwnPropertyDescriptors(builtIn)) as BuiltIn
}

export const Array = copyOf(globalThis.Array)
export const JSON = copyOf(globalThis.JSON)
export const Math = copyOf(globalThis.Math)
export const Object = copyOf(globalThis.Object)
export const Proxy = globalThis.Proxy
export const Reflect = copyOf(globalThis.Reflect)

/** JavaScript's own class. The global `Promise` may be a library's, whose callbacks wait for fake timers. */
export const NativePromise = (async () => {})().constructor as PromiseConstructor
