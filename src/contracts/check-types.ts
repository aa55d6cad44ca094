import type { Message } from './errors'

type Class = abstract new (...args: never[]) => unknown
type InstanceOf<C> = C extends readonly (infer Member)[]
  ? InstanceOf<Member>
  : C extends abstract new (...args: never[]) => infer I
    ? I
    : never
type PlainObject = Record<PropertyKey, unknown>
type Primitive = string | number | bigint | boolean | symbol | null | undefined

type Narrows<Type> = (value: unknown, message?: Message) => asserts value is Type
type Checks = (value: unknown, message?: Message) => void
type ChecksText = (value: unknown, pattern: RegExp, message?: Message) => asserts value is string
type NarrowsToKeys = <Key extends PropertyKey>(
  value: unknown,
  keys: readonly Key[],
  message?: Message,
) => asserts value is Record<Key, unknown>
type ChecksKeys = (value: unknown, keys: readonly PropertyKey[], message?: Message) => asserts value is object

export interface NamedChecks {
  /** As `===`, except that NaN equals NaN. */
  equal: <const Type>(value: unknown, other: Type, message?: Message) => asserts value is Type
  notEqual: (value: unknown, other: unknown, message?: Message) => void
  matches: ChecksText
  notMatches: ChecksText
  /** Neither `undefined` nor `null`. */
  defined: <Type>(value: Type, message?: Message) => asserts value is NonNullable<Type>
  undefined: Narrows<undefined>
  nonblank: Narrows<string>
  primitive: Narrows<Primitive>
  /** A finite number. So are the values that the other numeric checks accept. */
  number: Narrows<number>
  integer: Narrows<number>
  nonzero: Narrows<number>
  positive: Narrows<number>
  nonnegative: Narrows<number>
  negative: Narrows<number>
  nonzeroInteger: Narrows<number>
  positiveInteger: Narrows<number>
  nonnegativeInteger: Narrows<number>
  negativeInteger: Narrows<number>
  instanceOf: <const C extends Class | readonly Class[]>(
    value: unknown,
    type: C,
    message?: Message,
  ) => asserts value is InstanceOf<C>
  /** A Date that is valid. */
  date: Narrows<Date>
  function: Narrows<(...args: never[]) => unknown>
  array: Narrows<unknown[]>
  nonemptyArray: <Type>(
    value: Type,
    message?: Message,
  ) => asserts value is Type & (Type extends readonly (infer Item)[] ? { 0: Item } : [unknown, ...unknown[]])
  arrayOfRecords: Narrows<PlainObject[]>
  /** A plain object: no array, Map or instance of a class. */
  record: Narrows<PlainObject>
  nonemptyRecord: Narrows<PlainObject>
  /** A string, array, typed array, Map, Set or plain object that holds nothing. */
  empty: Checks
  nonempty: Checks
  oneOf: <const Choice>(
    value: unknown,
    choices: readonly Choice[] | ReadonlySet<Choice>,
    message?: Message,
  ) => asserts value is Choice
  /** The value of one of the enum's members. */
  enumValue: <Enum extends object>(
    value: unknown,
    type: Enum,
    message?: Message,
  ) => asserts value is Enum[Exclude<keyof Enum, number>]
  hasKeys: NarrowsToKeys
  lacksKeys: ChecksKeys
  onlyKeys: ChecksKeys
  exactKeys: NarrowsToKeys
  /** Marks a place that must not be reached. */
  fail: (message?: Message) => never
}

export interface Checker extends NamedChecks {
  (condition: unknown, message?: Message): asserts condition
}
