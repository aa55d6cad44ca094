import type { inspect } from 'node:util'
import type { Emit } from '../options'

/**
 * Emits one trace. Its source is copied into each file that traces, so that such a file imports
 * nothing that a test could mock. It must therefore use nothing from outside but `globalThis`.
 */
export function trace(emit: Emit, text: string, ...values: unknown[]): void {
  const node = globalThis.process as Partial<NodeJS.Process> | undefined
  // Node's inspector runs none of the program's getters or methods.
  const inspector = (node?.getBuiltinModule?.('node:util') as { inspect: typeof inspect } | undefined)
    ?.inspect
  const limits = { depth: null, breakLength: 1e9, compact: true, customInspect: false }
  let line = text
  try {
    for (const value of values)
      line += ` = ${inspector ? inspector(value, limits) : globalThis.JSON.stringify(value)}`
  } catch {
    line += ' = (cannot be printed)'
  }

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

/** Hands `value` to `listener`, and on. It is copied in the same way. */
export function tap<Value>(value: Value, listener: (value: Value) => void): Value {
  listener(value)
  return value
}
