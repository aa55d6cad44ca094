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
  /**
   * As `===`, except that NaN equals NaN.
   *
   * @example
   * assert.equal(order.state, 'paid')
   */
  equal: <const Type>(value: unknown, other: Type, message?: Message) => asserts value is Type
  /**
   * The opposite of `equal`.
   *
   * @example
   * requires.notEqual(from, to)
   */
  notEqual: (value: unknown, other: unknown, message?: Message) => void
  /**
   * A string that the pattern matches.
   *
   * @example
   * requires.matches(code, /^[A-Z]{3}$/)
   */
  matches: ChecksText
  /**
   * A string that the pattern does not match.
   *
   * @example
   * requires.notMatches(slug, /\s/)
   */
  notMatches: ChecksText
  /**
   * Neither `undefined` nor `null`.
   *
   * @example
   * assert.defined(user)
   */
  defined: <Type>(value: Type, message?: Message) => asserts value is NonNullable<Type>
  /**
   * Only `undefined`.
   *
   * @example
   * requires.undefined(draft.id)
   */
  undefined: Narrows<undefined>
  /**
   * A string with more than white space.
   *
   * @example
   * requires.nonblank(title)
   */
  nonblank: Narrows<string>
  /**
   * Anything but an object or a function.
   *
   * @example
   * requires.primitive(key)
   */
  primitive: Narrows<Primitive>
  /**
   * A finite number. So are the values that the other numeric checks accept.
   *
   * @example
   * requires.number(price)
   */
  number: Narrows<number>
  /**
   * A whole number.
   *
   * @example
   * requires.integer(offset)
   */
  integer: Narrows<number>
  /**
   * A number other than zero.
   *
   * @example
   * requires.nonzero(divisor)
   */
  nonzero: Narrows<number>
  /**
   * A number above zero.
   *
   * @example
   * requires.positive(amount)
   */
  positive: Narrows<number>
  /**
   * Zero, or a number above it.
   *
   * @example
   * assert.nonnegative(balance)
   */
  nonnegative: Narrows<number>
  /**
   * A number below zero.
   *
   * @example
   * assert.negative(refund)
   */
  negative: Narrows<number>
  /**
   * A whole number other than zero.
   *
   * @example
   * requires.nonzeroInteger(step)
   */
  nonzeroInteger: Narrows<number>
  /**
   * A whole number above zero.
   *
   * @example
   * requires.positiveInteger(count)
   */
  positiveInteger: Narrows<number>
  /**
   * Zero, or a whole number above it.
   *
   * @example
   * requires.nonnegativeInteger(index)
   */
  nonnegativeInteger: Narrows<number>
  /**
   * A whole number below zero.
   *
   * @example
   * assert.negativeInteger(errno)
   */
  negativeInteger: Narrows<number>
  /**
   * An instance of the class, or of one in the list.
   *
   * @example
   * requires.instanceOf(address, URL)
   */
  instanceOf: <const C extends Class | readonly Class[]>(
    value: unknown,
    type: C,
    message?: Message,
  ) => asserts value is InstanceOf<C>
  /**
   * A Date that is valid.
   *
   * @example
   * requires.date(deadline)
   */
  date: Narrows<Date>
  /**
   * Any function.
   *
   * @example
   * requires.function(listener)
   */
  function: Narrows<(...args: never[]) => unknown>
  /**
   * Any array.
   *
   * @example
   * requires.array(rows)
   */
  array: Narrows<unknown[]>
  /**
   * An array with at least one item.
   *
   * @example
   * requires.nonemptyArray(recipients)
   */
  nonemptyArray: <Type>(
    value: Type,
    message?: Message,
  ) => asserts value is Type & (Type extends readonly (infer Item)[] ? { 0: Item } : [unknown, ...unknown[]])
  /**
   * An array of plain objects.
   *
   * @example
   * assert.arrayOfRecords(rows)
   */
  arrayOfRecords: Narrows<PlainObject[]>
  /**
   * A plain object: no array, Map or instance of a class.
   *
   * @example
   * requires.record(options)
   */
  record: Narrows<PlainObject>
  /**
   * A plain object with at least one key.
   *
   * @example
   * requires.nonemptyRecord(changes)
   */
  nonemptyRecord: Narrows<PlainObject>
  /**
   * A string, array, typed array, Map, Set or plain object that holds nothing.
   *
   * @example
   * assert.empty(queue)
   */
  empty: Checks
  /**
   * A string, array, typed array, Map, Set or plain object that holds something.
   *
   * @example
   * requires.nonempty(tags)
   */
  nonempty: Checks
  /**
   * A member of the list or the Set.
   *
   * @example
   * requires.oneOf(order, ['asc', 'desc'])
   */
  oneOf: <const Choice>(
    value: unknown,
    choices: readonly Choice[] | ReadonlySet<Choice>,
    message?: Message,
  ) => asserts value is Choice
  /**
   * The value of one of the enum's members.
   *
   * @example
   * requires.enumValue(role, Role)
   */
  enumValue: <Enum extends object>(
    value: unknown,
    type: Enum,
    message?: Message,
  ) => asserts value is Enum[Exclude<keyof Enum, number>]
  /**
   * An object or a Map with all of these keys.
   *
   * @example
   * requires.hasKeys(user, ['id', 'name'])
   */
  hasKeys: NarrowsToKeys
  /**
   * An object or a Map with none of these keys.
   *
   * @example
   * assert.lacksKeys(response, ['password'])
   */
  lacksKeys: ChecksKeys
  /**
   * An object or a Map with no key but these.
   *
   * @example
   * requires.onlyKeys(options, ['limit', 'offset'])
   */
  onlyKeys: ChecksKeys
  /**
   * An object or a Map with all of these keys, and no other.
   *
   * @example
   * requires.exactKeys(point, ['x', 'y'])
   */
  exactKeys: NarrowsToKeys
  /**
   * Marks a place that must not be reached.
   *
   * @example
   * assert.fail('every shape has been handled')
   */
  fail: (message?: Message) => never
}

export interface Checker extends NamedChecks {
  (condition: unknown, message?: Message): asserts condition
}
