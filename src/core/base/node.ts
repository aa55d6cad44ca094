import type * as asyncHooks from 'node:async_hooks'
import type * as channels from 'node:diagnostics_channel'
import type * as fs from 'node:fs'
import type * as inspector from 'node:inspector'
import type * as modules from 'node:module'
import type * as path from 'node:path'
import type * as perfHooks from 'node:perf_hooks'
import type * as timers from 'node:timers'
import type * as url from 'node:url'
import type * as util from 'node:util'
import type * as v8 from 'node:v8'
import type * as vmModule from 'node:vm'
import { NativePromise, Object } from './intrinsics'
import { relativePath } from './paths'
import { attempt, prototypeOf } from './values'
import type * as workerThreads from 'node:worker_threads'

interface Builtins {
  async_hooks: typeof asyncHooks
  diagnostics_channel: typeof channels
  fs: typeof fs
  inspector: typeof inspector
  module: typeof modules
  path: typeof path
  perf_hooks: typeof perfHooks
  timers: typeof timers
  url: typeof url
  util: typeof util
  v8: typeof v8
  vm: typeof vmModule
  worker_threads: typeof workerThreads
}

// eslint-disable-next-line no-restricted-globals -- All other code gets it from here.
const anyProcess = typeof process === 'undefined' ? undefined : process

/** The `process` that tests see, or nothing in a browser. A polyfill there names no release of Node. */
export const nodeProcess = anyProcess?.versions?.node ? anyProcess : undefined

export const isBrowser = !nodeProcess

/**
 * The named functions of one of Node's modules, or nothing in a browser. Call it as a module loads,
 * before any test can mock them. There is no `import`, so that bundlers have nothing to resolve.
 */
export function builtin<Name extends keyof Builtins, Key extends keyof Builtins[Name]>(
  name: Name,
  ...keys: Key[]
): Pick<Builtins[Name], Key> | undefined {
  const module = nodeProcess?.getBuiltinModule?.(name) as Builtins[Name] | undefined
  return module && (Object.fromEntries(keys.map(key => [key, module[key]])) as Pick<Builtins[Name], Key>)
}

const vm = builtin('vm', 'runInThisContext')

/** A global object. Its `process` is left out, since a browser has none. */
export type Realm = Omit<typeof globalThis, 'process'>

/** Runs code outside any sandbox. Nothing where `node:vm` is missing or is a stub that throws, as in Cloudflare's runtime. */
export const evaluateInThread = (code: string): unknown => attempt((): unknown => vm?.runInThisContext(code))

const threadRealm = evaluateInThread('globalThis') as typeof globalThis | undefined

/** The global of the thread. Jest runs each file in a sandbox, with a global and a `process` of its own. */
export const threadGlobal = (): Realm => threadRealm ?? globalThis

/** The real `process`, on which Node announces uncaught exceptions. Nothing in a browser. */
export const threadProcess = threadRealm?.process

/** A path as the user would type it: relative if it is below `folder`, and otherwise whole. */
export function shortPath(path: string, folder = nodeProcess?.cwd()): string {
  const relative = folder === undefined ? path : relativePath(folder, path)
  return relative.startsWith('../') ? path : relative
}

// In a sandbox, Node's own modules make promises of the thread.
const promiseOfThread = evaluateInThread('(async () => {})()')
export const PROMISE_PROTOTYPES = new Set([
  NativePromise.prototype,
  prototypeOf(promiseOfThread) ?? NativePromise.prototype,
])

/** A promise of no subclass, so that chaining to it runs none of the program's code. */
export const isPlainPromise = (value: unknown): boolean =>
  PROMISE_PROTOTYPES.has(prototypeOf(value) as object)
