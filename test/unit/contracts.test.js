import { types } from 'node:util'
import vm from 'node:vm'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import {
  affirm,
  assert,
  AssertionError,
  contract,
  PreconditionError,
  requires,
  setAssertions,
} from '../../src/contracts/index.ts'

afterEach(() => setAssertions(true))

const foreign = source => vm.runInNewContext(`(${source})`)
const bare = fields => Object.assign(Object.create(null), fields)
const inheriting = Object.create({ a: 1 })
const Fruit = { Apple: 0, 0: 'Apple', Pear: 3, 3: 'Pear', Fig: 'fig' }
const NOT_NUMBERS = [NaN, Infinity, -Infinity, 1n, '1', null, Object(1)]

function thrownBy(fn) {
  try {
    fn()
  } catch (error) {
    return error
  }
  throw new Error('Nothing was thrown.')
}

// The check, its operand if it takes one, values that it accepts, and values that it refuses.
const TABLE = [
  ['equal', [0], [0, -0], ['0', 0n, false]],
  ['equal', [NaN], [NaN], [undefined]],
  ['equal', [undefined], [undefined], [null]],
  ['notEqual', [NaN], [0], [NaN]],
  ['matches', [/\d/g], ['1', '1'], ['a', 1]],
  ['notMatches', [foreign('/\\d/')], ['a'], ['1', undefined]],
  ['defined', [], [0, '', false, NaN], [undefined, null]],
  ['undefined', [], [undefined], [null, 0]],
  ['nonblank', [], [' a'], ['', ' \n\u00a0', ['a']]],
  ['primitive', [], [null, undefined, 1n, Symbol()], [{}, () => {}, Object('a')]],
  ['number', [], [-0, 1.5], NOT_NUMBERS],
  ['integer', [], [-0, -3], [1.5, ...NOT_NUMBERS]],
  ['nonzero', [], [-0.5], [0, -0, ...NOT_NUMBERS]],
  ['positive', [], [0.5], [0, -1, ...NOT_NUMBERS]],
  ['nonnegative', [], [0, -0], [-0.5, ...NOT_NUMBERS]],
  ['negative', [], [-0.5], [-0, 1, ...NOT_NUMBERS]],
  ['nonzeroInteger', [], [-1], [-0, 0.5, ...NOT_NUMBERS]],
  ['positiveInteger', [], [1], [0, 1.5, ...NOT_NUMBERS]],
  ['nonnegativeInteger', [], [-0, 1], [-1, 0.5, ...NOT_NUMBERS]],
  ['negativeInteger', [], [-1], [-0, -0.5, ...NOT_NUMBERS]],
  [
    'instanceOf',
    [[Map, Error]],
    [new TypeError(), foreign('new Map()')],
    [new (class Map {})(), bare(), null],
  ],
  ['instanceOf', [String], [Object('a')], ['a']],
  [
    'date',
    [],
    [new Date(0), foreign('new Date()')],
    [new Date(NaN), '2020-01-01', Object.create(Date.prototype)],
  ],
  ['function', [], [class {}, foreign('async () => {}')], [{}]],
  ['array', [], [[], foreign('[]')], ['a', { length: 0 }, new Uint8Array()]],
  ['nonemptyArray', [], [[undefined]], [[], 'a']],
  ['arrayOfRecords', [], [[], [{}, bare()]], [[null], [[]], Array(1), {}]],
  ['record', [], [{}, bare(), foreign('{}')], [null, [], new Map(), new (class {})(), inheriting, Math]],
  ['nonemptyRecord', [], [{ a: undefined }, { [Symbol()]: 1 }], [{}, [1]]],
  [
    'empty',
    [],
    ['', [], bare(), new Set(), foreign('new Map()'), new Uint8Array()],
    [' ', new Map([[1, 2]]), null, 0, new Date()],
  ],
  ['nonempty', [], ['a', [0], { length: 0 }, new Set([0])], ['', new Map(), {}, undefined, 7]],
  ['oneOf', [[1, NaN]], [1, NaN], ['1']],
  ['oneOf', [new Set(['a'])], ['a'], ['b']],
  ['enumValue', [Fruit], [0, 3, 'fig'], [1, '3', 'Apple', 'Fig']],
  ['enumValue', [{ A: 'B', B: 'A' }], ['A', 'B'], ['C']],
  ['hasKeys', [['a']], [bare({ a: undefined, b: 1 }), new Map([['a', 1]])], [{}, inheriting, null]],
  [
    'lacksKeys',
    [['a', 'toString']],
    [{ b: 1 }, inheriting],
    [{ a: undefined }, new Map([['a', 1]]), undefined],
  ],
  ['onlyKeys', [['a', 1]], [{}, { a: 1, 1: 1 }], [{ b: 1 }, new Map([['b', 1]]), 'a']],
  ['exactKeys', [['a', 'b']], [{ b: 1, a: 1 }], [{ a: 1 }, { a: 1, b: 1, c: 1 }]],
]

describe.each([
  ['requires', requires, PreconditionError],
  ['assert', assert, AssertionError],
])('%s', (title, checker, Blame) => {
  test.each(TABLE)('%s %j', (name, operands, accepted, refused) => {
    for (const value of accepted) expect(checker[name](value, ...operands)).toBeUndefined()
    for (const value of refused) expect(() => checker[name](value, ...operands, 'size')).toThrow(Blame)
  })

  test('the table above covers every check', () => {
    expect(new Set(Object.keys(checker))).toEqual(new Set([...TABLE.map(([name]) => name), 'fail']))
  })

  test('makes its message only when it throws', () => {
    const message = vi.fn(() => 'made')
    checker(1, message)
    checker.positive(1, message)
    expect(message).not.toHaveBeenCalled()
    expect(thrownBy(() => checker('', message))).toMatchObject({ name: Blame.name, message: 'made' })
    expect(() => checker.fail(message)).toThrow(new Blame('made'))
  })

  test('stacks start at the caller', () => {
    for (const call of [
      () => checker(false),
      () => checker.array(1),
      () => checker.fail(),
      () => checker.oneOf(1, 1),
    ]) {
      expect(thrownBy(call).stack.split('\n')[1]).toContain('contracts.test.js')
    }
  })

  test.each([
    ['matches', 'a', 'needs a RegExp, got "a"'],
    ['instanceOf', [], 'needs a class or a list of classes, got []'],
    ['instanceOf', () => {}, 'needs a class'],
    ['oneOf', 'abc', 'needs a list or a Set'],
    ['enumValue', undefined, 'needs an enum'],
    ['hasKeys', 'a', 'needs a list of keys'],
    ['positive', 2, 'needs a string or a function as its message, got 2'],
  ])('%s refuses %j', (name, operand, text) => {
    expect(thrownBy(() => checker[name](1, operand))).toMatchObject({
      name: 'TypeError',
      message: expect.stringContaining(`${title}.${name} ${text}`),
    })
  })
})

test.each([
  [() => requires.positive(-0, 'width'), 'width: expected a finite positive number, got -0'],
  [() => requires.equal(1n, '1'), 'expected "1", got 1n'],
  [() => requires.enumValue(2, Fruit), 'expected one of Apple = 0, Pear = 3, Fig = "fig", got 2'],
  [
    () => requires.exactKeys({ a: 1, c: [2] }, ['a', 'b']),
    'expected an object with exactly the keys ["a", "b"] (no "b", unwanted "c"), got { a: 1, c: [2] }',
  ],
  [
    () => requires.empty(new Map([[1, new Date(NaN)]])),
    'expected an empty string or collection, got Map [[1, Invalid Date]]',
  ],
  [() => affirm(() => Fruit.Pear > 5, 'ripe'), 'ripe: expected Fruit.Pear > 5'],
])('message %#', (call, message) => expect(thrownBy(call).message).toBe(message))

test('long strings that differ late do not print alike', () => {
  const [a, b] = ['A', 'B'].map(middle => `${'-'.repeat(300)}${middle}${'-'.repeat(300)}`)
  expect(() => requires.equal(a, b)).toThrow(/^expected "…-{20}B-+…", got "…-{20}A-+…"$/)
  expect(() => requires.oneOf(a, [b])).toThrow(/B.*got.*A/)
})

test('huge, cyclic and unreadable values give a short message', () => {
  const cyclic = []
  cyclic.push(cyclic, cyclic)
  const unreadable = Object.defineProperty({}, 'a', { enumerable: true, get: () => JSON.parse('{') })
  for (const value of ['x'.repeat(1e7), Array(1e6).fill('x'.repeat(1e3)), cyclic, unreadable]) {
    expect(thrownBy(() => requires.number(value)).message).toMatch(/^expected a finite number, got .{1,210}$/)
  }
})

describe('the switch', () => {
  test('turns off all but the preconditions', () => {
    const never = vi.fn()
    const checked = contract({ requires: n => n > 0, old: never, ensures: never }, n => n)
    setAssertions(false)
    for (const call of [
      () => assert(false),
      () => assert.array(1),
      () => assert.fail(),
      () => affirm(never),
      () => checked(1),
    ])
      call()
    expect(never).not.toHaveBeenCalled()
    for (const call of [() => requires(false), () => requires.array(1), () => checked(0)])
      expect(call).toThrow(PreconditionError)
  })

  test('takes only a boolean', () => expect(() => setAssertions('false')).toThrow(TypeError))
})

describe('contract', () => {
  const split = contract(
    {
      requires: [text => text !== '', (text, n) => n > 0],
      ensures: ({ result, args }) => result.length === args[1],
    },
    function split(text, n) {
      return text.split('', n)
    },
  )

  test('names the function, the arguments and the clause', () => {
    expect(split('abc', 2)).toEqual(['a', 'b'])
    expect(() => split('abc', 0)).toThrow(new PreconditionError('split("abc", 0) requires n > 0'))
    expect(() => split('a', 2)).toThrow(
      new AssertionError('split("a", 2) ensures result.length === args[1], but returned ["a"]'),
    )
  })

  test('stacks start at the caller', () => {
    for (const n of [0, 2])
      expect(thrownBy(() => split('a', n)).stack.split('\n')[1]).toContain('contracts.test.js')
  })

  test('keeps the name, the length and `this`, and captures old values', () => {
    const clauses = {
      old() {
        return this.total
      },
      ensures({ old, args }) {
        return this.total === old + args[0]
      },
    }
    const account = {
      total: 1,
      add: contract(clauses, function add(n) {
        this.total += Math.abs(n)
      }),
    }
    account.add(2)
    expect([account.total, account.add.name, account.add.length]).toEqual([3, 'add', 1])
    expect(() => account.add(-1)).toThrow('add(-1) ensures this.total === old + args[0], but')
  })

  test('waits for a promise, and an async function rejects instead of throwing', async () => {
    const halve = contract(
      { requires: n => n >= 0, ensures: ({ result }) => Number.isInteger(result) },
      async n => n / 2,
    )
    expect(await halve(4)).toBe(2)
    await expect(halve(3)).rejects.toThrow(AssertionError)
    await expect(halve(-2)).rejects.toThrow(PreconditionError)
  })

  describe.each([true, false])('with assertions on: %s', on => {
    const positive = fn => contract({ ensures: ({ result }) => result > 0 }, fn)
    const outcomeOf = async thenable => {
      try {
        return await thenable
      } catch (error) {
        return error.name
      }
    }
    const broken = on ? 'AssertionError' : -1
    beforeEach(() => setAssertions(on))

    test('a promise keeps its members', async () => {
      const promise = Object.assign(Promise.resolve(-1), {
        abort() {
          return this
        },
      })
      const result = positive(() => promise)()
      expect([result.abort() === promise, Object.keys(result), result instanceof Promise]).toEqual([
        true,
        ['abort'],
        true,
      ])
      expect(await Promise.all([result, result.finally(() => {})].map(outcomeOf))).toEqual([broken, broken])
    })

    test.each([{}, { abort() {} }])('a cached promise with %o stays untouched', async members => {
      const cached = Object.assign(Promise.resolve(2), members)
      const atLeast = contract({ ensures: ({ result, args }) => result >= args[0] }, () => cached)
      expect(await outcomeOf(atLeast(3))).toBe(on ? broken : 2)
      expect([await atLeast(1), await cached, Object.getOwnPropertyNames(cached)]).toEqual([
        2,
        2,
        Object.keys(members),
      ])
    })

    test('a bare promise comes back as a native one', () =>
      expect(types.isPromise(positive(() => Promise.resolve(1))())).toBe(true))

    test('a promise is checked as it settles, however late it is awaited', async () => {
      let total = 0
      const add = contract({ ensures: ({ result }) => result === total }, () => Promise.resolve(++total))
      const first = add()
      await new Promise(resolve => setTimeout(resolve))
      expect([await add(), await first]).toEqual([2, 1])
    })

    test('a query builder keeps its methods, and runs only when it is awaited', async () => {
      const runs = []
      class Query {
        #value = -1
        where(value) {
          this.#value = value
          return this
        }
        then(...handlers) {
          runs.push(this.#value)
          return Promise.resolve(this.#value).then(...handlers)
        }
      }
      const build = positive(() => new Query())
      const query = build()
      expect([query instanceof Query, runs]).toEqual([true, []])
      expect([await outcomeOf(query), await build().where(2)]).toEqual([broken, 2])
      expect(runs).toEqual([-1, 2])
    })

    test.each(
      [Promise.resolve(-1), { then: resolve => resolve(-1) }].map(thenable => [Object.freeze(thenable)]),
    )('a frozen thenable is checked too %#', async thenable =>
      expect(await outcomeOf(positive(() => thenable)())).toBe(broken),
    )

    test('the function keeps its properties, also as they change', () => {
      const save = Object.assign(() => ++save.calls, { calls: 0, cancel: () => 'cancelled' })
      const checked = positive(save)
      checked()
      expect([checked.calls, checked.cancel(), Object.keys(checked)]).toEqual([
        1,
        'cancelled',
        ['calls', 'cancel'],
      ])
    })

    test('a constructor function is checked under new', () => {
      function Box(size) {
        this.size = size
      }
      const Checked = contract({ requires: size => size > 0 }, Box)
      expect(new Checked(1)).toStrictEqual(new Box(1))
      expect(() => new Checked(0)).toThrow(PreconditionError)
    })
  })

  test('lets exceptions through', async () => {
    await expect(contract({ ensures: () => false }, () => Promise.reject(7))()).rejects.toBe(7)
    expect(contract({ ensures: () => false }, () => JSON.parse('{'))).toThrow(SyntaxError)
  })

  test('refuses a condition that returns a promise', () => {
    const later = () => Promise.reject(new Error('unseen'))
    for (const call of [
      contract({ requires: later }, () => {}),
      contract({ ensures: later }, () => {}),
      () => affirm(later),
    ]) {
      expect(thrownBy(call)).toMatchObject({
        name: 'TypeError',
        message: expect.stringContaining('always truthy'),
      })
    }
  })

  test.each([
    [() => contract({ ensure: () => true }, () => {}), 'requires, old or ensures, got "ensure"'],
    [() => contract({ requires: [true] }, () => {}), 'a function for requires'],
    [() => contract(() => {}, {}), 'clauses and then a function'],
    [() => affirm(true), 'affirm needs a function'],
  ])('usage errors %#', (call, text) =>
    expect(thrownBy(call)).toMatchObject({ name: 'TypeError', message: expect.stringContaining(text) }),
  )
})
