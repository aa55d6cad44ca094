import type * as asyncHooks from 'node:async_hooks'
import type * as channels from 'node:diagnostics_channel'
import type * as timers from 'node:timers'
import type * as vm from 'node:vm'

interface Builtins {
  async_hooks: typeof asyncHooks
  diagnostics_channel: typeof channels
  timers: typeof timers
  vm: typeof vm
}

/** One of Node's modules, or nothing in a browser. No `import`, so that bundlers have nothing to resolve. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  return typeof process === 'undefined' ? undefined : process.getBuiltinModule?.(name)
}
