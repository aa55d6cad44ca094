// What is a crash, and what is not. The rows follow V8's message templates for TypeError and ReferenceError, with
// one for each way in which running code can reach a family of them.
import { Suite } from './suite.js'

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
  'new (() => {})()',
  'Reflect.construct(nothing, [])',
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
  "const { prepareStackTrace } = Error; Error.prepareStackTrace = () => 'TypeError: no frames'; try { nil.title } finally { Error.prepareStackTrace = prepareStackTrace }",
  '[1].map(number)',
  '[].reduce(arrow)',
  '[2, 1].sort(number)',
  'new Map(number)',
  'new Map([number])',
  'new Proxy(number, number)',
  'new Promise()',
  'new DataView(nothing)',
  'new WeakMap().set(nothing, 1)',
  'new WeakSet().add(nil)',
  'new WeakRef(nothing)',
  'Map()',
  'new Symbol()',
  'Symbol.keyFor(nothing)',
  'const { has } = new Map(); has(1)',
  'Object.freeze([2, 1]).sort()',
  'Object.freeze([1]).push(2)',
  'Object.freeze([1]).pop()',
  'Object.freeze([1, 2]).reverse()',
  'Object.freeze([1]).splice(0, 1)',
  'Object.assign(Object.freeze({ a: 1 }), { a: 2 })',
  "Object.defineProperty(Object.freeze({}), 'a', {})",
  "Object.defineProperty(Object.freeze({ a: 1 }), 'a', { value: 2 })",
  "Object.defineProperty(nothing, 'a', {})",
  "Object.defineProperty({}, 'a', nothing)",
  "Object.defineProperty({}, 'a', { get: number })",
  "Object.defineProperty({}, 'a', { get() {}, value: 1 })",
  'Object.create(nothing)',
  'Object.setPrototypeOf(Object.freeze({}), object)',
  'const ring = {}; Object.setPrototypeOf(ring, ring)',
  'Reflect.ownKeys(nothing)',
  'Function.prototype.apply.call(nothing)',
  'arrow.apply(nil, number)',
  'Function.prototype.bind.call(nothing)',
  "'a'.startsWith(/a/)",
  "'a'.replaceAll(/a/, '')",
  "'\\n'.repaet(2)",
  '[1].flatMap(nothing)',
  "new Intl.NumberFormat('en', { style: 'currency', currency: nothing })",
  '+symbol',
  'BigInt(1) >>> BigInt(1)',
  'const noPrototype = function () {}; noPrototype.prototype = 1; object instanceof noPrototype',
  'class A extends Object.assign(function () {}, { prototype: 1 }) {}',
  "class A { static [['prototype']]() {} }",
  'class A { #a() {} b() { this.#a = 1 } }; new A().b()',
  'class A { set #a(_) {} b() { return this.#a } }; new A().b()',
  'class A extends function (one) { return one } { #a }; new A(new A({}))',
  '(function () {}).caller.name',
  'const running = (function* () { running.next() })(); running.next()',
  'for (const item of { [Symbol.iterator]: () => ({ next: () => ({}), return: 1 }) }) break',
  "Object.keys(new Proxy({}, { ownKeys: () => ['a', 'a'] }))",
  'new Proxy(Object.freeze({ a: 1 }), { get: () => 2 }).a',
  'new (new Proxy(Draft, { construct: () => 1 }))()',
]
const NO_CRASHES = [
  'BigInt(nil)',
  'new Date(BigInt(1))',
  'String(Object.create(null))',
  'JSON.parse(nothing)',
  'new URL(nothing)',
  "new RegExp('(')",
  "atob('%')",
  "decodeURIComponent('%')",
  "new Headers().get('a\\nb')",
  "new Request('http://[')",
  "await fetch('no-scheme://')",
  "new TextDecoder('utf-8', { fatal: true }).decode(new Uint8Array([255]))",
  'let controller; new ReadableStream({ start: one => (controller = one) }); controller.close(); controller.close()',
  'const stream = new ReadableStream(); stream.getReader(); stream.getReader()',
  'Reflect.construct(String, [], arrow)',
  'Reflect.construct(String, [], Math.max)',
  'Reflect.construct(String, [], object)',
  'Reflect.construct(String, [], number)',
  'const { getTime } = new Date(); getTime()',
  'Map.prototype.has.call(object)',
  'Date.prototype.getTime.call(object)',
  'Number.prototype.valueOf.call(object)',
  'URL.prototype.toString.call(object)',
  "AbortSignal.abort(new TypeError('too late')).throwIfAborted()",
  "throw new TypeError('handler is not a function')",
  "throw TypeError('handler is not a function')",
  "throw new ReferenceError('saev is not defined')",
  'const error = new TypeError("Cannot read properties of undefined (reading \'a\')"); throw error',
  "await Promise.reject(new TypeError('handler is not a function'))",
  "await new Promise((_, reject) => reject(new TypeError('handler is not a function')))",
  "await (async () => { throw new TypeError('handler is not a function') })()",
  "(function* () {})().throw(new TypeError('handler is not a function'))",
  'throw nothing',
  'await library.withoutFrames()',
  'try { await library.withoutFrames() } catch (error) { throw error }',
  "JSON.parse('{')",
  'const circle = {}; circle.self = circle; JSON.stringify(circle)',
  'JSON.stringify(BigInt(1))',
  'BigInt(nothing)',
  'new Array(-1)',
  "new URL('nonsense')",
  'structuredClone(arrow)',
  'library.keysOf(nothing)',
  '(function recurse() { recurse() })()',
  "new Function('null.title')()",
  'library.titleOf()',
  'try { library.titleOf() } catch (error) { throw error }',
  'await library.titleLater().catch(error => Promise.reject(error))',
]

/** The rows that need one environment: its crashes, and then what is none. */
const ONLY_IN = {
  node: [
    [
      'Buffer.from(nothing)',
      'Buffer.from(number)',
      "builtin('path').join(nothing)",
      "builtin('path').parse(nil)",
      "builtin('fs').readFileSync(nil)",
      "await builtin('fs').promises.readFile(nothing)",
      "builtin('crypto').createHash('sha1').update(nothing)",
      "new (builtin('events'))().on('saved', nothing)",
      'setTimeout(nothing)',
    ],
    [
      "await (async () => fetch('/has-no-host'))()",
      "try { await fetch('/has-no-host') } catch (error) { throw error }",
      "builtin('fs').readFileSync('missing')",
      "builtin('url').fileURLToPath('https://localhost')",
      "builtin('util').parseArgs({ args: ['--unknown'] })",
      "builtin('http').validateHeaderName('a b')",
      "new (builtin('events'))().emit('error', new TypeError('handler is not a function'))",
    ],
  ],
  dom: [
    [
      'document.body.appendChild(nil)',
      'document.body.contains(object)',
      'getComputedStyle(nil)',
      'document.createElement()',
    ],
    ["document.querySelector(':nope(')", "new URL('nonsense')", 'Node.prototype.cloneNode.call(object)'],
  ],
}

/** The rows of functions that only a browser has. */
export const IN_CHROMIUM = {
  crashes: [
    'new ResizeObserver(arrow).observe(nothing)',
    'await createImageBitmap(nothing)',
    'await navigator.permissions.query({ name: nil })',
  ],
  probes: [
    'await document.body.requestFullscreen()',
    'await document.exitFullscreen()',
    "await navigator.permissions.query({ name: 'unknown' })",
    "await navigator.serviceWorker.register('/missing.js')",
    "await (await caches.open('pages')).add('/missing.png')",
    "await WebAssembly.instantiateStreaming(fetch('/missing.wasm'))",
    "const name = 'missing'; await import(/* @vite-ignore */ name)",
    "new URLPattern('(')",
  ],
}

// Each row has to throw, or it would pass for no reason.
const REFERENCE_ERRORS = /saev|let early|extends Draft \{ constructor\(\) \{ (?!return)/

const titleOf = (result, code) =>
  result === 'pass'
    ? `pass: ${code}`
    : `fail: ${code} (${REFERENCE_ERRORS.test(code) ? 'Reference' : 'Type'}Error)`

const row = (result, code) => `test(${JSON.stringify(titleOf(result, code))}, async () => {
  let threw = false
  await expect(async () => { try { ${code} } catch { threw = true } }).toNotThrow(undefined, { caught: true })
  expect(threw).toBe(true)
}, 60_000)`

// A check leaves the debugger alone while its port is open, so that the plugin's own judgement is tested.
const WITHOUT_DEBUGGER =
  "builtin('inspector').open(0, '127.0.0.1'); afterAll(() => builtin('inspector').close())"

const PRELUDE = `'use strict'
import library from 'library'
const builtin = name => process.getBuiltinModule(name)
let nothing, nil = null, object = {}, number = 5, arrow = () => {}, symbol = Symbol()
class Draft {
  #secret
  #method() {}
  static secretOf = other => other.#secret
  static hide = other => { other.#secret = 1 }
  static callOn = other => other.#method()
}
`

/** A suite with a test for each row. `common: false` leaves out the rows that hold in every environment. */
export function crashTable(
  host,
  environment,
  { common = true, moreCrashes = [], moreProbes = [], ...options },
) {
  const [crashes, none] = ONLY_IN[environment]
  const rows = [
    ...[...(common ? CRASHES : []), ...crashes, ...moreCrashes].map(code => row('fail', code)),
    ...[...(common ? NO_CRASHES : []), ...none, ...moreProbes].map(code => row('pass', code)),
  ]
  const files = {
    'a.test.js': [PRELUDE, options.plugin && !options.browser ? WITHOUT_DEBUGGER : '', ...rows].join('\n'),
    'node_modules/library/package.json': { main: 'index.cjs' },
    'node_modules/library/index.cjs': `exports.keysOf = value => Object.keys(value)
      exports.titleOf = post => post.title
      exports.titleLater = async post => post.title
      exports.withoutFrames = () => Promise.reject(Object.assign(new TypeError('refused'), { stack: 'TypeError: refused' }))`,
  }
  return new Suite(host, files, options)
}

/** From Vitest 4 on, a mock hands `new` on to its implementation. */
export const crashesOfMocks = ({ runner, major }) =>
  runner === 'vitest' && major >= 4 ? ['new (vi.fn(() => ({})))()'] : []
