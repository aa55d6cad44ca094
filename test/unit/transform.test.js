import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { setAssertions } from '../../src/contracts/index.ts'
import { quote } from '../../src/contracts/quote.ts'
import vitePlugin from '../../src/transform/vite.ts'
import { evaluate, linesOf, transform } from '../support/transform.js'

const ENTRY = "'expect-no-throw/contracts'"
const IMPORT = `import { affirm, assert, contract, requires } from ${ENTRY};`
const TO_COMMONJS = { plugins: ['@babel/plugin-transform-modules-commonjs'] }
const TYPESCRIPT = { ...TO_COMMONJS, filename: 'src/a.ts', presets: ['@babel/preset-typescript'] }

const run = (code, options, scope, babel = TO_COMMONJS) => evaluate(transform(code, options, babel), scope)
const messageOf = (...args) =>
  run(...args).then(
    () => 'no error',
    error => error.message,
  )

afterEach(() => {
  setAssertions(true)
  vi.restoreAllMocks()
})

describe('explained conditions', () => {
  const scope = { count: 77, stock: ['tea'], none: null, isEven: n => n % 2 === 0 }

  test.each([
    [
      'requires(count > 0 && stock.length >= count)',
      'expected count > 0 && stock.length >= count\n  stock.length  1\n  count         77',
    ],
    ['assert(none && none.size > 0)', 'expected none && none.size > 0\n  none  null'],
    [
      'assert(count < 0 || !stock.length)',
      'expected count < 0 || !stock.length\n  count         77\n  stock.length  1',
    ],
    ['assert(!(none || count === 77))', 'expected !(none || count === 77)\n  count  77'],
    ["assert(isEven(count), 'pairs')", 'pairs: expected isEven(count)\n  count  77'],
    [
      'assert(Number.isNaN(count) ||\n  count === -count)',
      'expected Number.isNaN(count) || count === -count\n  count   77\n  -count  -77',
    ],
    [
      'const price = 2, total = 9; assert(price * count - 4 === total)',
      'expected price * count - 4 === total\n  price * count - 4  150\n  price              2\n  count              77\n  total              9',
    ],
    [
      'const list = stock, i = 0; assert(list[i + 1])',
      'expected list[i + 1]\n  list[i + 1]  undefined\n  list         ["tea"]\n  i            0',
    ],
    [
      'assert((none ? stock.length : count) < 0)',
      'expected (none ? stock.length : count) < 0\n  none ? stock.length : count  77\n  none                         null\n  count                        77',
    ],
    [
      'assert((count ?? none.size) < 0)',
      'expected (count ?? none.size) < 0\n  count ?? none.size  77\n  count               77',
    ],
    [
      "const [a, b] = ['x', 'y'].map(end => '-'.repeat(200) + end); assert(a === b)",
      `expected a === b\n  a  "…${'-'.repeat(20)}x"\n  b  "…${'-'.repeat(20)}y"`,
    ],
    [
      "const key = 'NONE'; requires(process.env[key])",
      'expected process.env[key]\n  process.env[key]  undefined\n  key               "NONE"',
    ],
    ['affirm(() => count === 1)', 'expected count === 1\n  count  77'],
    [
      'contract({ requires: [n => n, n => n > count] }, function f() {})(2)',
      'f(2) requires n > count\n  n      2\n  count  77',
    ],
    [
      'const clauses = { ensures({ result }) { return result < 1 } }; contract(clauses, function f() { return 3 })()',
      'f() ensures result < 1, but returned 3\n  result  3',
    ],
    ["assert(false, 'as it was')", 'as it was'],
    ['assert.equal(count, 1)', 'expected 1, got 77'],
  ])('%s', async (code, message) => expect(await messageOf(IMPORT + code, {}, scope)).toBe(message))

  test.each([
    `import { assert as check } from ${ENTRY}; check(count < 0)`,
    `import * as all from ${ENTRY}; all.assert(count < 0)`,
    `const { assert: check } = require(${ENTRY}); check(count < 0)`,
    `const all = require(${ENTRY}); const check = all['assert']; check(count < 0)`,
    `require(${ENTRY}).assert(count < 0)`,
    `const all = require(${ENTRY}); (0, all.assert)(count < 0)`,
  ])('finds the call in %s', async code => {
    expect(await messageOf(code, {}, scope)).toBe('expected count < 0\n  count  77')
    expect(transform(code, { strip: true })).not.toMatch(/count|contracts/)
  })

  test.each([
    `import assert from 'node:assert';\nimport ${ENTRY};\nassert(a < b);`,
    `import { assert } from ${ENTRY};\nexport const f = assert => assert(a < b);\nexport const bound = assert.bind(null);`,
  ])('leaves any other assert alone', code => {
    for (const strip of [false, true]) expect(transform(code, { strip })).toBe(code)
  })

  test('while assertions are off, their arguments are not evaluated', async () => {
    const spy = vi.fn(() => 1)
    setAssertions(false)
    await run(
      `${IMPORT} assert(spy('a'), spy('b')); assert.equal(spy('c'), 2); requires(spy('kept'))`,
      {},
      { spy },
    )
    expect(spy.mock.calls).toEqual([['kept']])
  })

  test('a mocked check is called as it was', async () => {
    const assert = vi.fn()
    await evaluate(transform(`require(${ENTRY}).assert(1 > 2, 'text')`).replaceAll('contracts', 'mock'), {
      modules: { 'expect-no-throw/mock': { assert } },
    })
    expect(assert.mock.calls).toEqual([[undefined, 'text']])
  })
})

test('strip leaves the preconditions explained, and comments as comments', async () => {
  const code = `${IMPORT}
    export const f = contract({ requires: n => n > 0, old: () => gone, ensures() { return gone } }, n => {
      requires(n !== 1)
      if (n) assert(gone); else affirm(() => gone)
      // #emit('comment')
      return assert.equal(gone, 1), n
    })`
  const stripped = transform(code, { strip: true, comments: true })
  expect(stripped).not.toMatch(/gone|assert|affirm|trace/)
  expect(await messageOf(`${code}; f(0)`, { strip: true })).toBe('anonymous(0) requires n > 0\n  n  0')
  expect(await messageOf(`${code}; f(1)`, { strip: true })).toBe('expected n !== 1\n  n  1')
})

describe('directives', () => {
  async function tracesOf(code, babel, options = { comments: true }) {
    const traces = linesOf('stderr')
    await run(code, options, {}, babel)
    return traces.map(line => line.replace(/^src\/a\.[jt]s:/, ''))
  }

  test('each runs where it stands', async () => {
    const code = `let n = { a: { b: { c: { d: [1] } } } } // #dump(n, typeof n)
      // #region, // #watch out, and /* #emit('no') */ are left alone
      n = '// #emit("no")'
      for (const i of [1, 2])
        n = i // #emit(\`now \${n}\`)
      switch (n) {
        case 2: // #emit('two')
        default:
          // #emit('default')
      }
      function empty() {
        // #emit('empty')
      }
      empty()`
    expect(await tracesOf(code)).toEqual([
      '1 n = { a: { b: { c: { d: [ 1 ] } } } }',
      "1 typeof n = 'object'",
      '5 now 1',
      '5 now 2',
      '7 two',
      '9 default',
      '12 empty',
    ])
  })

  test('#watch and #when', async () => {
    const code = `let n = 0, box = { size: 1 }, limit = 2
      const grow = () => { const limit = 9; n += 2 }
      n = 1 // #watch(n)
      // #watch(box)
      // #when(n > limit)
      grow()
      box.size++
      n ||= 7
      ;[n] = [box.size]
      { let n = 5; n++ }`
    expect(await tracesOf(code)).toEqual([
      '2 read n = 1',
      '2 write n = 3',
      '2 when n > limit',
      '7 write box.size = 2',
      '8 read n = 3',
      '9 read box = { size: 2 }',
      '9 write n = 2',
    ])
  })

  test('a condition that throws has not held, and one that writes does not re-enter', async () => {
    const code = `let node = { size: 2 }, n = 0 // #watch(node)
      // #watch(n)
      // #when(node.size > 1)
      // #when(++n > 5)
      node = null
      n = 1`
    expect(await tracesOf(code)).toEqual(['5 write node = null', '6 write n = 1'])
  })

  test.each([
    ['new (class Cache extends Map {})([[1, new Set([2n])]])', 'Cache { 1 => Set { 2n } }'],
    ['{ get a() { throw 1 }, "b c": -0, f() {} }', "{ a: [Getter], 'b c': -0, f: [Function: f] }"],
    [
      '[new Date(0), /a/, new RangeError("no"), Uint8Array.of(7)]',
      "[ 1970-01-01T00:00:00.000Z, /a/, RangeError { message: 'no' }, Uint8Array [ 7 ] ]",
    ],
    ['new Proxy({}, { ownKeys() { throw 1 } })', '[Proxy]'],
    ['(a => ((a.self = a), a))({})', '{ self: [Circular] }'],
    ['[[[[[[[[[1]]]]]]]]]', '[ [ [ [ [ [ [ [ … ] ] ] ] ] ] ] ]'],
    ['Array(1e8).fill(0, 0, 200)', `[ ${'0, '.repeat(100)}… ]`],
    ['"a".repeat(1e6)', `'${'a'.repeat(500)}…'`],
  ])('%s is printed within its bounds', async (value, text) =>
    expect(await tracesOf(`const a = ${value} // #dump(a)`)).toEqual([`1 a = ${text}`]),
  )

  test('a value that branches without end gives a line of a bounded length', async () => {
    const [line] = await tracesOf('let a = 0; for (let i = 0; i < 9; i++) a = Array(90).fill(a)\n// #dump(a)')
    expect([line.length, line.at(-1)]).toEqual([5007, '…'])
  })

  test.each([
    'class A {\n// #emit(event) {\n//   send(event)\n// }\n}',
    'class A {\n// #dump(\n//   a,\n// ) {}\n}',
    '// class A {\n//   #emit(event: Event): void {\n//   }\n// }',
    '// #watch(path) { return path }',
  ])('%j is a commented-out method', async code => expect(await tracesOf(code)).toEqual([]))

  test.each([
    ["const inNode = typeof require === 'function'", 'import'],
    ["const fs = typeof require === 'function' && require('fs'), has = typeof module", 'import'],
    ['const url = require(import.meta.url)', 'import'],
    ["const fs = require('fs')", 'var'],
    ["if (typeof module === 'object') module.exports = 1", 'var'],
  ])('after %s, #assert comes by %s', (code, keyword) => {
    const babel = { caller: { name: 'a bundler', supportsStaticESM: true } }
    expect(transform(`${code} // #assert(1 > 0)`, { comments: true }, babel).split(' ')[0]).toBe(keyword)
  })

  test('in TypeScript', async () => {
    const code = `import { limit } from 'limits'
      enum Size { Small }
      let n: number = 1 // #watch(n)
      type N = typeof n
      n! = 2 as typeof n
      class Box { #size = 3; show() {
        // #dump(this.#size as number, Size.Small, limit)
      } }
      new Box().show()`
    const traces = linesOf('stderr')
    await run(code, { comments: true }, { modules: { limits: { limit: 9 } } }, TYPESCRIPT)
    expect(traces).toEqual([
      'src/a.ts:5 write n = 2',
      'src/a.ts:7 this.#size as number = 3',
      'src/a.ts:7 Size.Small = 0',
      'src/a.ts:7 limit = 9',
    ])
  })

  test.each(['const n = 3', 'export const n = 3'])('#assert is explained after %s', async code => {
    expect(await messageOf(`${code} // #assert(n < 2, 'small')`, { comments: true })).toBe(
      'small: expected n < 2\n  n  3',
    )
  })

  test('emit and #emitType', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'no-throw-traces-'))
    const file = join(folder, 'new/traces.log')
    const log = linesOf('stdout')
    const code =
      "// #emit(1)\n// #emit(2)\n// #emitType('log')\n// #emit(3)\n// #emitType('throw')\n// #emit(4)"
    expect(await messageOf(code, { comments: true, emit: { file } })).toBe('src/a.js:6 4')
    expect([readFileSync(file, 'utf8'), log]).toEqual(['src/a.js:1 1\nsrc/a.js:2 2\n', ['src/a.js:4 3']])
    rmSync(folder, { recursive: true })
  })

  test.each([
    [undefined, false],
    [true, true],
    ['src', true],
    [['lib/**', '**/*.{js,ts}'], true],
    ['./src/?.js', true],
    [/a\.js$/, true],
    [['*.js', 'sr'], false],
  ])('with comments: %o, they are live: %s', async (comments, live) => {
    expect(await tracesOf('// #emit(1)', undefined, { comments })).toHaveLength(Number(live))
  })

  test.each([
    ['// #assert(n >)', '#assert does not parse'],
    ['// #assert(n) or so', '#assert does not parse'],
    ['// #emit(n); n++', '#emit must be one call'],
    ['// #assert()', '#assert has the wrong arguments'],
    ['// #dump(m)', '#dump names m, which is no variable in scope'],
    ['// #dump(later)\nlet later', '#dump uses later before it is declared'],
    ['// #watch(n.size)', '#watch takes the name of a variable'],
    ['// #when(n > 1)', '#when names no watched variable'],
    ["// #emitType('loud')", "#emitType takes 'warn'"],
    ['function f() { // #dump(await n)\n}', '#dump cannot await here'],
    ['function f() { return n // #assert(n)\n}', '#assert could never run, since it follows a return'],
    ['const list = [ // #assert(n)\n]', '#assert could never run here'],
    ['class A { // #assert(n)\n}', '#assert could never run here'],
  ])('%j is a build error', (code, message) => {
    expect(() => transform(`let n\n${code}`, { comments: true })).toThrow(`src/a.js:2: ${message}`)
  })
})

test.each([
  [{ stripp: true }, "there is no option 'stripp'"],
  [{ strip: 'yes' }, 'strip must be true or false'],
  [{ comments: ['!src'] }, 'no negation'],
  [{ emit: { path: 'a' } }, "emit must be 'warn'"],
])('both plugins refuse %o', (options, message) => {
  expect(() => transform('', options)).toThrow(message)
  expect(() => vitePlugin(options)).toThrow(message)
})

test('a RegExp is refused where the cache could not see it change', () => {
  expect(() => transform('', { comments: /src/ }, { caller: { name: 'babel-jest' } })).toThrow('Write a glob')
})

test('the Vite plugin parses only the files that need it', async () => {
  const plugin = vitePlugin({ comments: 'src' })
  const id = path => join(process.cwd(), path)
  expect(plugin.transform('no code ( // #region', id('src/a.js'))).toBeUndefined()
  expect(plugin.transform('no code ( // #emit(1)', id('lib/a.js'))).toBeUndefined()
  expect(plugin.transform(IMPORT, id('src/a.js?raw'))).toBeUndefined()
  await expect(plugin.transform('no code ( // #emit(1)', id('src/a.js'))).rejects.toThrow(SyntaxError)
})

test.each([
  [
    'n => { cov_1a().f[0]++; cov_1a().s[1]++; return (cov_1a().b[0][0]++, n > 0) && (cov_1a().b[0][1]++, f(n, (1))); }',
    'n > 0 && f(n, (1))',
  ],
  ['n => (0, __vite_ssr_import_0__.isOdd)(n) && n < __vi_import_1__.LIMIT', 'isOdd(n) && n < LIMIT'],
  ['n => (0, _numbers.isOdd)(n)', 'isOdd(n)'],
])('without the plugin, %s is quoted as written', (source, quoted) => {
  expect(quote(new Function(`return ${source}`)())).toBe(quoted)
})
