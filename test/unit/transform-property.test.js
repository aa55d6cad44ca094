import fc from 'fast-check'
import { afterEach, expect, test, vi } from 'vitest'
import { evaluate, linesOf, transform } from '../support/transform.js'

const fill = (templates, part) =>
  fc
    .tuple(fc.constantFrom(...templates), part, part, part)
    .map(([template, ...parts]) => template.replace(/§/g, () => parts.shift()))

// § stands for an expression. `x` and `box` are watched, and every effect is logged.
const LEAVES = [
  '0',
  '1',
  "'a'",
  'null',
  'x',
  'x',
  'box.n',
  'box.spy',
  'box.inner.n',
  'box?.none?.n',
  'x++',
  '--x',
  'box.n++',
  '++box.spy',
  'typeof missing',
  'delete box.n',
  'box',
  '({ x }).x',
  'box.none?.(x++)',
  ...[0, 1, 2, 3, 4].flatMap(kind => [
    `(held = hostile(${kind}), 0)`,
    `(shelf.item = [hostile(${kind})], 1)`,
  ]),
]
const FORMS = [
  ...['&&', '||', '??', '<', '===', '!=', '+', '*', ','].map(operator => `(§ ${operator} §)`),
  ...['=', '+=', '||=', '&&=', '??='].flatMap(operator =>
    ['x', 'box.n', 'box.spy'].map(target => `(${target} ${operator} §)`),
  ),
  '!(§)',
  '(-(§))',
  '[§, §][§]',
  '`${typeof §}`',
  '(§ ? § : §)',
  'log(§)',
  'log(§, ...[§])',
  'box.method(§)',
  'box.inner?.method(§)',
  '(await §)',
  '(yield §)',
  '([x, box.n = §] = [§])',
  '({ a: x = §, b: box.spy } = { b: § })',
  '(box[log("n")] = §)',
  '("n" in box && §)',
  '(() => x++)()',
  '(x => x++)(§)',
  'log((x = () => {}).name, §)',
  'nameOf(() => {}, §)',
]
const { expression } = fc.letrec(tie => ({
  expression: fc.oneof(
    { maxDepth: 3, depthSize: 'large' },
    fc.constantFrom(...LEAVES),
    fill(FORMS, tie('expression')),
    fill(FORMS, tie('expression')),
  ),
}))
const STATEMENTS = [
  'assert(§)',
  'assert(§, String(typeof §))',
  'requires(§ && § || !(§))',
  'assert.defined(§)',
  'log(§)',
  'if (§) x = §',
  '{ let x = 5; log(§) }',
  'for (x of [§, 2]) { let box = x; log(box) }',
  'for (box.n in { a: § }) log(x)',
  'affirm(() => x > box.spy || log(x++))',
  'log(contract({ requires: n => n && box.spy, ensures: ({ result }) => result !== x }, n => n)(§))',
]

const programOf = statements => `
const { affirm, assert, contract, requires } = require('expect-no-throw/contracts')
const effects = []
const show = value => (typeof value === 'object' || typeof value === 'function' ? typeof value : value)
const log = (...values) => (effects.push(values.map(show)), values[0])
const nameOf = fn => log(fn.name)
function method(value) { return log(value, this === undefined, Object.keys(this ?? {}).length) }
// Values whose code a trace might run.
const effect = name => () => log(name)
const hostile = kind => [
  () => new (class extends Map { get size() { return log('size') } [Symbol.iterator]() { this.clear(); return log('iterator') } entries() { log('entries') } })([[1, 2]]),
  () => Object.defineProperty({}, Symbol.toStringTag, { get: effect('tag') }),
  () => new Proxy({}, { ownKeys: effect('keys'), getPrototypeOf: effect('prototype') }),
  () => Object.defineProperties(new Error(), { name: { get: effect('name') }, message: { get: effect('message') } }),
  () => Object.assign(new (class extends Date { static get name() { return log('class') } getTime() { log('time') } })(0), { toString: () => log('text'), toJSON: effect('json') }),
][kind]()
async function* program() {
  let x = 1, held, shelf = {}
  const box = { n: 0, method, inner: { n: 2, method }, get spy() { return log(effects.length % 3) }, set spy(value) { log('set', value) } }
  // #watch(x)
  // #watch(box)
  // #watch(held)
  // #watch(shelf)
  // #when(x === 2)
  // #when(x.none.size)
  ${statements.map(statement => `try { ${statement} } catch (error) { log(error.name) }`).join('\n')}
  return [show(x), show(box.n)]
}
exports.result = (async () => {
  const steps = program()
  let step
  while (!(step = await steps.next(effects.length % 2)).done) log('yielded', step.value)
  return [step.value, effects]
})()`

afterEach(() => vi.restoreAllMocks())

test('a program has the same result and the same effects with and without the transform', async () => {
  const traces = linesOf('stderr')
  await fc.assert(
    fc.asyncProperty(
      fc.array(fill(STATEMENTS, expression), { minLength: 1, maxLength: 4 }),
      async statements => {
        const program = programOf(statements)
        expect(await evaluate(transform(program, { comments: true }))).toEqual(await evaluate(program))
      },
    ),
    { seed: 2026, numRuns: Number(process.env.PROPERTY_RUNS ?? 150) },
  )
  expect(traces).toContainEqual(expect.stringContaining('write held = { 1 => 2 }'))
  expect(traces).toContainEqual(expect.stringContaining('write box.spy'))
})
