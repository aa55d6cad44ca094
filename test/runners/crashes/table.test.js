// A change in V8's wording has to turn this red, and not a user's check blind.
import { expect, test } from 'vitest'
import { expectTitledResults, hosts, hostsOf } from '../../support/harness.js'
import { Suite } from '../../support/suite.js'

const CRASHES = [
  'nothing.title',
  'nil.title',
  'nil[0]',
  'nothing.title = 1',
  'delete nothing.title',
  'saev()',
  'early; let early',
  'object.save()',
  'nothing()',
  'object.save`text`',
  'new object.Draft()',
  'new arrow()',
  'Draft()',
  'class A extends number {}',
  'class A extends Draft { constructor() { this.x = 1 } }; new A()',
  'class A extends Draft { constructor() { super(); super() } }; new A()',
  'class A extends Draft { constructor() { return 1 } }; new A()',
  'class A extends null { constructor() { super() } }; new A()',
  'for (const item of object);',
  'for (const item of nothing);',
  'for (const item of object.items());',
  'for (const item of { [Symbol.iterator]: () => 1 });',
  'for (const item of { [Symbol.iterator]: () => ({ next: () => 1 }) });',
  'for await (const item of number);',
  'void [...nothing]',
  'arrow(...nothing)',
  'arrow(...number)',
  'const { title } = nothing',
  'const {} = nil',
  'const [first] = number',
  '(({ title }) => {})()',
  '(function* () { yield* number })().next()',
  "'title' in number",
  'object instanceof number',
  'object instanceof object',
  'const fixed = 1; fixed = 2',
  'Object.freeze({ a: 1 }).a = 2',
  'Object.freeze({}).a = 2',
  'delete Object.freeze({ a: 1 }).a',
  '({ get a() { return 1 } }).a = 2',
  'number.a = 2',
  'new Proxy({}, { set: () => false }).a = 1',
  'const { proxy, revoke } = Proxy.revocable({}, {}); revoke(); proxy.a',
  'Draft.secretOf(object)',
  'Draft.hide(object)',
  'Draft.callOn(object)',
  '`${symbol}`',
  '`${Object.create(null)}`',
  'BigInt(1) + number',
  '+BigInt(1)',
  'Object.keys(nothing)',
  'Object.values(nil)',
  'Object.entries(object.headers)',
  'Object.assign(nothing, object)',
  'Object.hasOwn(nothing, 1)',
  'Object.fromEntries(nothing)',
  'Array.from(nil)',
  '[nothing].map(Object.keys)',
  '[1].map(nothing)',
  'String.prototype.trim.call(nothing)',
  'await Promise.all(nothing)',
  'await 0; nothing.title',
  'await (async () => nothing.title)()',
  'await new Promise(() => nothing.title)',
  'await Promise.resolve().then(value => value.title)',
  '[nothing].map(item => item.title)',
  'const { stackTraceLimit } = Error; Error.stackTraceLimit = 0; try { nil.title } finally { Error.stackTraceLimit = stackTraceLimit }',
]
const NO_CRASHES = [
  "throw new TypeError('handler is not a function')",
  "throw TypeError('handler is not a function')",
  "throw new ReferenceError('saev is not defined')",
  'const error = new TypeError("Cannot read properties of undefined (reading \'a\')"); throw error',
  "await Promise.reject(new TypeError('handler is not a function'))",
  "await new Promise((_, reject) => reject(new TypeError('handler is not a function')))",
  "await (async () => { throw new TypeError('handler is not a function') })()",
  "(function* () {})().throw(new TypeError('handler is not a function'))",
  'throw nothing',
  "JSON.parse('{')",
  'const circle = {}; circle.self = circle; JSON.stringify(circle)',
  'JSON.stringify(BigInt(1))',
  '[1].map(number)',
  '[].reduce(arrow)',
  'new Map(number)',
  'new Proxy(number, number)',
  'BigInt(nothing)',
  'new Array(-1)',
  "new URL('nonsense')",
  'structuredClone(arrow)',
  'library.keysOf(nothing)',
  'Buffer.from(number)',
  '(function recurse() { recurse() })()',
  "new Function('null.title')()",
  'library.titleOf()',
  'try { library.titleOf() } catch (error) { throw error }',
  'await library.titleLater().catch(error => Promise.reject(error))',
]

// Each row has to throw, or it would pass for no reason.
const row = (result, code) => `test(${JSON.stringify(`${result}: ${code}`)}, async () => {
  let threw = false
  await expect(async () => { try { ${code} } catch { threw = true } }).toNotThrow(undefined, { caught: true })
  expect(threw).toBe(true)
}, 60_000)`

const SOURCE = `'use strict'
import library from 'library'
let nothing, nil = null, object = {}, number = 5, arrow = () => {}, symbol = Symbol()
class Draft {
  #secret
  #method() {}
  static secretOf = other => other.#secret
  static hide = other => { other.#secret = 1 }
  static callOn = other => other.#method()
}
${CRASHES.map(code => row('fail', code)).join('\n')}
${NO_CRASHES.map(code => row('pass', code)).join('\n')}`

const WAYS = [
  ...hosts.map(host => [host.name, host, false]),
  ...hostsOf('vitest').map(host => [`${host.name} with the plugin`, host, true]),
]

test.each(WAYS)('%s: what is a crash, and what is not', async (_, host, plugin) => {
  const run = await new Suite(
    host,
    {
      'a.test.js': SOURCE,
      'node_modules/library/package.json': { main: 'index.cjs' },
      'node_modules/library/index.cjs':
        'exports.keysOf = value => Object.keys(value); exports.titleOf = post => post.title; exports.titleLater = async post => post.title',
    },
    { plugin: plugin && '{ crashes: false }' },
  ).test()
  expectTitledResults(run)
  expect(run.report.tests).toHaveLength(CRASHES.length + NO_CRASHES.length)
})
