/** JavaScript's own class. The global `Promise` may be a library's, whose callbacks wait for fake timers. */
export const NativePromise = (async () => {})().constructor as PromiseConstructor
