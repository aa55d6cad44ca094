import { raise } from './errors'
import { show } from './show'

// On the global object, so that the ESM and CommonJS copies have one switch.
const SWITCH = Symbol.for('expect-no-throw.assertions')

function startsOn(): boolean {
  const { NDEBUG, CONTRACT_ASSERTIONS: setting } = globalThis.process?.env ?? {}
  if (!setting) return !NDEBUG
  if (/^(?:[01]|true|false)$/i.test(setting)) return /^[1t]/i.test(setting)
  throw new TypeError(`CONTRACT_ASSERTIONS must be 0, 1, false or true, got ${show(setting)}`)
}

export const assertions = ((globalThis as { [SWITCH]?: { on: boolean } })[SWITCH] ??= { on: startsOn() })

/**
 * Switches `assert`, `affirm`, `old` and `ensures` on or off. Preconditions are always on.
 *
 * @example
 * setAssertions(process.env.NODE_ENV !== 'production')
 */
export function setAssertions(on: boolean): void {
  if (typeof on !== 'boolean')
    raise(TypeError, setAssertions, `setAssertions needs true or false, got ${show(on)}`)
  assertions.on = on
}
