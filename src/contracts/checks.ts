import type { NamedChecks } from './check-types'
import { isFunction, isInstance, isObject, isRecord, isValidDate, keysOf, sizeOf, tagOf } from './kinds'
import { list, show } from './show'

/** What a check's second argument must be. */
type Operand = [needs: string, accepts: (operand: unknown) => boolean]

export type Check = [
  holds: (value: unknown, operand: never) => boolean,
  expected: string | ((operand: never, value: never) => string),
  operand?: Operand,
]

const anything: Operand = ['', () => true]
const pattern: Operand = ['a RegExp', operand => tagOf(operand) === 'RegExp']
const keys: Operand = ['a list of keys', Array.isArray]

// As `===`, but NaN equals NaN.
const same = (value: unknown, other: unknown): boolean => [other].includes(value)

const searches = (wanted: boolean) => (value: unknown, regExp: RegExp) =>
  typeof value === 'string' && value.search(regExp) >= 0 === wanted

const numeric = (
  isKind: (value: unknown) => boolean,
  expected: string,
  holds: (n: number) => boolean,
): Check => [value => isKind(value) && holds(value as number), expected]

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

const keyed = (words: string, faults: KeyFaults): Check => [
  (value, listed: unknown[]) => isObject(value) && faults(value, listed).length === 0,
  (listed: unknown[], value: unknown) =>
    `an object ${words} the keys ${show(listed)}${isObject(value) ? ` (${list(faults(value, listed), String)})` : ''}`,
  keys,
]

/** The one table behind `requires.*` and `assert.*`. */
export const checks = {
  equal: [
    same,
    (other: unknown) => (isObject(other) ? 'the very same object as ' : '') + show(other),
    anything,
  ],
  notEqual: [
    (value, other) => !same(value, other),
    (other: unknown) => `anything but ${show(other)}`,
    anything,
  ],
  matches: [searches(true), (regExp: RegExp) => `a string matching ${show(regExp)}`, pattern],
  notMatches: [searches(false), (regExp: RegExp) => `a string not matching ${show(regExp)}`, pattern],
  defined: [value => value !== undefined && value !== null, 'a value'],
  undefined: [value => value === undefined, 'undefined'],
  nonblank: [value => typeof value === 'string' && /\S/.test(value), 'a nonblank string'],
  primitive: [value => !isObject(value), 'a primitive'],
  number: [Number.isFinite, 'a finite number'],
  integer: [Number.isInteger, 'an integer'],
  ...(Object.fromEntries(signChecks) as Record<`${Sign}${'' | 'Integer'}`, Check>),
  instanceOf: [
    (value, types: Class | Class[]) => [types].flat().some(type => isInstance(value, type)),
    (types: Class | Class[]) => `an instance of ${list([types].flat())}`,
    [
      'a class or a list of classes',
      types =>
        [types].flat().length > 0 &&
        [types].flat().every(type => isFunction(type) && isObject(type.prototype)),
    ],
  ],
  date: [isValidDate, 'a valid Date'],
  function: [isFunction, 'a function'],
  array: [Array.isArray, 'an array'],
  nonemptyArray: [value => Array.isArray(value) && value.length > 0, 'a nonempty array'],
  arrayOfRecords: [
    value => Array.isArray(value) && value.findIndex(item => !isRecord(item)) < 0,
    'an array of plain objects',
  ],
  record: [isRecord, 'a plain object'],
  nonemptyRecord: [value => isRecord(value) && sizeOf(value) > 0, 'a nonempty plain object'],
  empty: [value => sizeOf(value) === 0, 'an empty string or collection'],
  nonempty: [value => sizeOf(value) > 0, 'a nonempty string or collection'],
  oneOf: [
    (value, choices: unknown[] | Set<unknown>) =>
      Array.isArray(choices) ? choices.includes(value) : choices.has(value),
    (choices: Iterable<unknown>) => `one of [${list(choices)}]`,
    ['a list or a Set', choices => Array.isArray(choices) || tagOf(choices) === 'Set'],
  ],
  enumValue: [
    (value, type: Enum) => membersOf(type).some(member => same(value, member[1])),
    (type: Enum) => `one of ${list(membersOf(type), ([name, value]) => `${name} = ${show(value)}`)}`,
    ['an enum', isRecord],
  ],
  hasKeys: keyed('with', missing),
  lacksKeys: keyed('without', present),
  onlyKeys: keyed('with only', extra),
  exactKeys: keyed('with exactly', (value, listed) => [...missing(value, listed), ...extra(value, listed)]),
} satisfies Record<Exclude<keyof NamedChecks, 'fail'>, Check>

type Sign = 'nonzero' | 'positive' | 'nonnegative' | 'negative'
