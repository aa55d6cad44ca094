import type { NamedChecks } from './check-types'
import { isFunction, isInstance, isObject, isRecord, isValidDate, keysOf, sizeOf, tagOf } from './kinds'
import { list, show } from './show'

/** What a check's second argument must be. */
interface Operand {
  needs: string
  accepts: (operand: unknown) => boolean
}

export interface Check {
  holds: (value: unknown, operand: never) => boolean
  /** What the message says was expected. */
  expected: string | ((operand: never, value: never) => string)
  /** Only for a check that takes a second argument. */
  operand?: Operand
}

const anything: Operand = { needs: '', accepts: () => true }
const pattern: Operand = { needs: 'a RegExp', accepts: operand => tagOf(operand) === 'RegExp' }
const keys: Operand = { needs: 'a list of keys', accepts: Array.isArray }

// As `===`, but NaN equals NaN.
const same = (value: unknown, other: unknown): boolean => [other].includes(value)

const searches = (wanted: boolean) => (value: unknown, regExp: RegExp) =>
  typeof value === 'string' && value.search(regExp) >= 0 === wanted

const numeric = (
  isKind: (value: unknown) => boolean,
  expected: string,
  holds: (n: number) => boolean,
): Check => ({ holds: value => isKind(value) && holds(value as number), expected })

const SIGNS: Record<string, (n: number) => boolean> = {
  nonzero: n => n !== 0,
  positive: n => n > 0,
  nonnegative: n => n >= 0,
  negative: n => n < 0,
}

const signChecks = Object.entries(SIGNS).flatMap(([sign, holds]) => [
  [sign, numeric(Number.isFinite, `a finite ${sign} number`, holds)],
  [`${sign}Integer`, numeric(Number.isInteger, `a ${sign} integer`, holds)],
])

type Class = (...args: unknown[]) => unknown
type Enum = Record<string, unknown>

// TypeScript also maps each numeric member's value back to its name.
const membersOf = (type: Enum): [string, unknown][] =>
  Object.entries(type).filter(
    ([key, name]) => !(typeof name === 'string' && typeof type[name] === 'number' && `${type[name]}` === key),
  )

const has = (value: object, key: unknown): boolean =>
  tagOf(value) === 'Map'
    ? (value as Map<unknown, unknown>).has(key)
    : Object.hasOwn(value, key as PropertyKey)

type KeyFaults = (value: object, listed: unknown[]) => string[]

const missing: KeyFaults = (value, listed) =>
  listed.filter(key => !has(value, key)).map(key => `no ${show(key)}`)
const unwanted = (found: unknown[]): string[] => found.map(key => `unwanted ${show(key)}`)
const present: KeyFaults = (value, listed) => unwanted(listed.filter(key => has(value, key)))
const extra: KeyFaults = (value, listed) => {
  const allowed = new Set(
    tagOf(value) === 'Map' ? listed : listed.map(key => (typeof key === 'number' ? `${key}` : key)),
  )
  return unwanted(keysOf(value).filter(key => !allowed.has(key)))
}

const keyed = (words: string, faults: KeyFaults): Check => ({
  holds: (value, listed: unknown[]) => isObject(value) && faults(value, listed).length === 0,
  expected: (listed: unknown[], value: unknown) =>
    `an object ${words} the keys ${show(listed)}${isObject(value) ? ` (${list(faults(value, listed), String)})` : ''}`,
  operand: keys,
})

/** The one table behind `requires.*` and `assert.*`. */
export const checks = {
  equal: {
    holds: same,
    expected: (other: unknown, value: unknown) =>
      (isObject(other) ? 'the very same object as ' : '') + show(other, { beside: [value] }),
    operand: anything,
  },
  notEqual: {
    holds: (value, other) => !same(value, other),
    expected: (other: unknown) => `anything but ${show(other)}`,
    operand: anything,
  },
  matches: {
    holds: searches(true),
    expected: (regExp: RegExp) => `a string matching ${show(regExp)}`,
    operand: pattern,
  },
  notMatches: {
    holds: searches(false),
    expected: (regExp: RegExp) => `a string not matching ${show(regExp)}`,
    operand: pattern,
  },
  defined: { holds: value => value !== undefined && value !== null, expected: 'a value' },
  undefined: { holds: value => value === undefined, expected: 'undefined' },
  nonblank: { holds: value => typeof value === 'string' && /\S/.test(value), expected: 'a nonblank string' },
  primitive: { holds: value => !isObject(value), expected: 'a primitive' },
  number: { holds: Number.isFinite, expected: 'a finite number' },
  integer: { holds: Number.isInteger, expected: 'an integer' },
  ...(Object.fromEntries(signChecks) as Record<`${Sign}${'' | 'Integer'}`, Check>),
  instanceOf: {
    holds: (value, types: Class | Class[]) => [types].flat().some(type => isInstance(value, type)),
    expected: (types: Class | Class[]) => `an instance of ${list([types].flat())}`,
    operand: {
      needs: 'a class or a list of classes',
      accepts: types =>
        [types].flat().length > 0 &&
        [types].flat().every(type => isFunction(type) && isObject(type.prototype)),
    },
  },
  date: { holds: isValidDate, expected: 'a valid Date' },
  function: { holds: isFunction, expected: 'a function' },
  array: { holds: Array.isArray, expected: 'an array' },
  nonemptyArray: { holds: value => Array.isArray(value) && value.length > 0, expected: 'a nonempty array' },
  arrayOfRecords: {
    holds: value => Array.isArray(value) && value.findIndex(item => !isRecord(item)) < 0,
    expected: 'an array of plain objects',
  },
  record: { holds: isRecord, expected: 'a plain object' },
  nonemptyRecord: {
    holds: value => isRecord(value) && sizeOf(value) > 0,
    expected: 'a nonempty plain object',
  },
  empty: { holds: value => sizeOf(value) === 0, expected: 'an empty string or collection' },
  nonempty: { holds: value => sizeOf(value) > 0, expected: 'a nonempty string or collection' },
  oneOf: {
    holds: (value, choices: unknown[] | Set<unknown>) =>
      Array.isArray(choices) ? choices.includes(value) : choices.has(value),
    expected: (choices: Iterable<unknown>, value: unknown) =>
      `one of [${list(choices, choice => show(choice, { beside: [value] }))}]`,
    operand: {
      needs: 'a list or a Set',
      accepts: choices => Array.isArray(choices) || tagOf(choices) === 'Set',
    },
  },
  enumValue: {
    holds: (value, type: Enum) => membersOf(type).some(member => same(value, member[1])),
    expected: (type: Enum) =>
      `one of ${list(membersOf(type), ([name, value]) => `${name} = ${show(value)}`)}`,
    operand: { needs: 'an enum', accepts: isRecord },
  },
  hasKeys: keyed('with', missing),
  lacksKeys: keyed('without', present),
  onlyKeys: keyed('with only', extra),
  exactKeys: keyed('with exactly', (value, listed) => [...missing(value, listed), ...extra(value, listed)]),
} satisfies Record<Exclude<keyof NamedChecks, 'fail'>, Check>

type Sign = 'nonzero' | 'positive' | 'nonnegative' | 'negative'
