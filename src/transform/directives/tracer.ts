// The source of these helpers is copied into each file that traces, so that such a file imports nothing
// that a test could mock. They must therefore use nothing from outside but `globalThis`.
import type { Emit } from '../options'

export function trace(emit: Emit, line: string): void {
  const node = globalThis.process as Partial<NodeJS.Process> | undefined
  if (emit === 'throw') throw new globalThis.Error(line)
  if (typeof emit === 'string') {
    // Jest's console would add a stack to every line.
    const stream = emit === 'log' ? node?.stdout : node?.stderr
    return stream ? void stream.write(`${line}\n`) : globalThis.console[emit](line)
  }
  const fs = node?.getBuiltinModule?.('node:fs')
  if (!fs) throw new globalThis.Error(`Traces can go to a file only in Node 20.16 or newer: ${line}`)
  fs.mkdirSync(emit.file.replace(/[^\\/]*$/, ''), { recursive: true })
  fs.appendFileSync(emit.file, `${line}\n`)
}

/** Runs what emits traces, unless one is being emitted: a condition or a patched stream may touch what is watched. */
export function unlessTracing(emitTraces: () => void): void {
  const state = unlessTracing as { isTracing?: boolean }
  if (state.isTracing) return
  state.isTracing = true
  try {
    emitTraces()
  } finally {
    state.isTracing = false
  }
}

/** A condition that throws has not held, and neither has one whose `#when` has not run yet. */
export function holds(condition: (() => unknown) | undefined): unknown {
  try {
    return condition?.()
  } catch {
    return false
  }
}

/** The text of `#emit`. Anything but a string is printed, since `String` would run its `toString`. */
export function asText(value: unknown, print: (value: unknown) => string): string {
  return typeof value === 'string' ? value : print(value)
}

/** Hands `value` to `listener`, and on. */
export function tap<Value>(value: Value, listener: (value: Value) => void): Value {
  listener(value)
  return value
}
