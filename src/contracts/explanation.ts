// The run-time half of explained conditions. Code that the source transform has rewritten calls
// `check.__explain(…)` when a condition is false, just before the check hears that answer.
import { show } from './show'

/** A false condition as its author wrote it, and the values that decided it. */
export interface Explanation {
  source: string
  operands: [source: string, value: unknown][]
}

let latest: Explanation | undefined

/** Gives `check` what rewritten code looks for. `state` says whether its arguments are worth evaluating. */
export function explainable<Check extends object>(check: Check, state = { on: true }): Check {
  return Object.defineProperties(check, {
    __switch: { value: state },
    __explain: {
      value: (source: string, operands: Explanation['operands']) => void (latest = { source, operands }),
    },
  })
}

/** The explanation of the condition that has just failed, if the transform left one. */
export function takeExplanation(): Explanation | undefined {
  const explanation = latest
  latest = undefined
  return explanation
}

/** A line for each operand. No getter is called, since that would change what the program does. */
export function operandLines(explanation: Explanation | undefined): string {
  const operands = explanation?.operands ?? []
  const beside = operands.map(([, value]) => value)
  const lines = operands.map(([source, value]) => ({
    source,
    text: show(value, { callsGetters: false, beside }),
  }))
  const width = Math.max(...lines.map(({ source }) => source.length))
  return [...new Set(lines.map(({ source, text }) => `\n  ${source.padEnd(width)}  ${text}`))].join('')
}
