import { assert, contract, requires } from 'expect-no-throw/contracts'
import { exactly } from './exactly.js'

enum Fruit {
  Apple,
  Pear = 3,
}
enum Colour {
  Red = 'red',
  Blue = 'blue',
}

export function narrows(
  a: string | null,
  b: number | undefined,
  n: number,
  list: string[],
  ...[c, d, e, f, g, h, i]: unknown[]
) {
  requires(a !== null)
  exactly<string>()(a)
  assert.defined(b)
  exactly<number>()(b)
  requires.positiveInteger(c)
  exactly<number>()(c)
  requires.instanceOf(d, [Date, RegExp])
  exactly<Date | RegExp>()(d)
  assert.oneOf(e, ['x', 'y'])
  exactly<'x' | 'y'>()(e)
  requires.enumValue(n, Fruit)
  exactly<Fruit>()(n)
  requires.enumValue(f, Colour)
  exactly<Colour>()(f)
  requires.hasKeys(g, ['id'])
  exactly<unknown>()(g.id)
  requires.matches(h, /x/)
  exactly<string>()(h)
  assert.equal(i, 'on')
  exactly<'on'>()(i)
  requires.nonemptyArray(list)
  exactly<string>()(list[0])
}

export function unreachable(): number {
  assert.fail('no return is needed')
}

const split = contract(
  {
    requires: [text => exactly<string>()(text), (_, n) => exactly<number>()(n)],
    old: text => text.length,
    ensures: ({ result, args, old }) => [
      exactly<string[]>()(result),
      exactly<number>()(args[1]),
      exactly<number>()(old),
    ],
  },
  async function split(this: void, text: string, n: number) {
    return text.split('', n)
  },
)
exactly<(this: void, text: string, n: number) => Promise<string[]>>()(split)
contract({ ensures: ({ result }) => exactly<number>()(result) }, (text: string) => text.length)

// TypeScript 5 cannot infer these clauses' parameters, but the function keeps its type.
const repeat = contract(
  {
    requires: [(text: string) => text !== '', (_, n) => n > 0],
    ensures: ({ result, args }) => result.length >= args[1],
  },
  function repeat(text: string, n: number) {
    return text.repeat(n)
  },
)
exactly<(text: string, n: number) => string>()(repeat)
exactly<number>()(contract({ requires: value => value !== null }, <T>(value: T) => value)(Number(1)))

// @ts-expect-error The clause does not fit the function.
contract({ requires: (n: number) => n > 0 }, (text: string) => text)
// @ts-expect-error The pattern must be a RegExp.
requires.matches('a', 'a')
