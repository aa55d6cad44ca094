import { Linter, RuleTester } from 'eslint'
import typescript from 'typescript-eslint'
import { describe, expect, it, test } from 'vitest'
import plugin from '../../src/eslint/index.ts'

Object.assign(RuleTester, { describe, it })
const testers = {
  espree: new RuleTester(),
  typescript: new RuleTester({ languageOptions: { parser: typescript.parser } }),
}

const fixes = (messageId, pairs) => pairs.map(([code, output]) => ({ code, output, errors: [{ messageId }] }))
const reports = codes => codes.map(code => ({ code, output: null, errors: 1 }))
const found = codes => codes.map(code => [code, code.replace('.not.toThrow', '.toNotThrow')])

describe.each(Object.entries(testers))('%s', (_, tester) => {
  tester.run('prefer-no-throw', plugin.rules['prefer-no-throw'], {
    valid: [
      'expect(f).toThrow()',
      'expect(f).toNotThrow()',
      'expect(p).rejects.not.toThrow(A)',
      'expect(f).to.throw()',
      'expect(f).to.eventually.not.throw()',
      "import { expect } from 'chai'; expect(f).to.not.throw(A)",
      "import chai from 'chai'; const { expect } = chai; expect(f).to.not.throw(A)",
      "import 'chai/register-expect.js'; expect(f).to.not.throw(A)",
      "cy.visit('/'); expect(f).to.not.throw(A)",
      'function* rows() {} expect(() => [...rows()]).toNotThrow()',
      'expect(f).not[toThrow]()',
      'expect.poll(f).not.toThrow()',
      'check(f).not.toThrow()',
      'other.expect(f).not.toThrow()',
      "import { expect } from '@playwright/test'; expect(f).not.toThrow()",
      "const { expect } = require('chai'); expect(f).not.toThrow()",
      'function expect() {} expect(f).not.toThrow()',
      'run(({ expect }) => expect(f).not.toThrow())',
      "test.each(rows)('a', ({ expect }) => expect(f).not.toThrow())",
      'let e = expect; e = other; e(f).not.toThrow()',
      'const a = b, b = a; a(f).not.toThrow()',
    ],
    invalid: [
      ...reports([
        'expect(() => (pending = load())).not.toThrow()',
        'expect(() => { return (state.pending ??= api.load()) }).not.toThrow()',
        'let pending; expect(() => { pending = load(); return pending }).not.toThrow()',
        "test('a', () => { vi.useFakeTimers(); expect(async () => {}).not.toThrow() })",
        "describe('a', () => { beforeEach(() => jest.useFakeTimers()); it('b', () => { expect(async () => {}).not.toThrow() }) })",
        "jest.useFakeTimers(); test('a', () => { expect(p).resolves.not.toThrow() })",
        "test('a', () => { expect(async () => {}).not.toThrow(); vi.runAllTimers() })",
      ]),
      ...fixes('async', [
        [
          "test('a', () => { vi.useFakeTimers() }); test('b', () => expect(async () => {}).not.toThrow())",
          "test('a', () => { vi.useFakeTimers() }); test('b', () => expect(async () => {}).toNotThrow())",
        ],
      ]),
      ...fixes('prefer', [
        [
          'vi.useFakeTimers(); await expect(p).resolves.not.toThrow()',
          'vi.useFakeTimers(); await expect(p).toNotReject()',
        ],
        ...found([
          'vi.useFakeTimers(); expect(f).not.toThrow()',
          'expect(() => { pending = load() }).not.toThrow()',
          'expect(() => (input.value = text)).not.toThrow()',
          'expect(() => (parsed = JSON.parse(text))).not.toThrow()',
          'const make = () => ({}); expect(() => (made = make())).not.toThrow()',
        ]),
        ['expect(f).not.toThrowError()', 'expect(f).toNotThrow()'],
        ['await expect(p).resolves.not.toThrow()', 'await expect(p).toNotReject()'],
        ['await expect(p).resolves.not.toThrow(A)', 'await expect(p).toNotReject(A)'],
        ['expect(f)\n  .not\n  .toThrow()', 'expect(f)\n  .toNotThrow()'],
        ['expect(p)\n  .resolves.not.toThrow()', 'expect(p)\n  .toNotReject()'],
        [
          'expect(f) // a\n  .not // b\n  .toThrow(/* c */)',
          'expect(f) // a\n   // b\n  .toNotThrow(/* c */)',
        ],
        ['expect(f)./* a */not.toThrow()', 'expect(f)/* a */.toNotThrow()'],
        ['(expect(f).not).toThrow()', '(expect(f)).toNotThrow()'],
        ["expect(f)['not']['toThrow']()", "expect(f)['toNotThrow']()"],
        ...found([
          "expect(f, 'why').not.toThrow()",
          'expect.soft(f).not.toThrow()',
          "import { expect as e } from 'vitest'; e(f).not.toThrow()",
          "import * as v from '@jest/globals'; v.expect(f).not.toThrow()",
          "const { expect: e } = require('@jest/globals'); e(f).not.toThrow()",
          "const { expect } = await import('vitest'); expect(f).not.toThrow()",
          'const { expect } = import.meta.vitest; expect(f).not.toThrow()',
          'const { soft } = expect; soft(f).not.toThrow()',
          "test('a', ({ expect: e }) => { e(f).not.toThrow() })",
          "it.concurrent('a', context => { context.expect.soft(f).not.toThrow() })",
          "test.for(rows)('a', (row, { expect }) => { expect(f).not.toThrow() })",
          "const mine = test.extend({}); mine('a', c => { const { expect } = c; expect(f).not.toThrow() })",
          "import { test } from './fixtures'; test('a', ({ expect }) => { expect(f).not.toThrow() })",
        ]),
      ]),
      ...fixes('named', [
        ...['.to.not.throw', '.not.to.throw', '.to.not.toThrow', '.not.throws'].map(chain => [
          `expect(f)${chain}(A)`,
          'expect(f).toNotThrow(A)',
        ]),
        [
          "import 'chai'; import { expect } from 'vitest'; expect(f).to.not.throw(A)",
          "import 'chai'; import { expect } from 'vitest'; expect(f).toNotThrow(A)",
        ],
      ]),
      ...fixes('async', [
        [
          "test('a', () => { expect(async () => {}).not.toThrow() })",
          "test('a', async () => { await expect(async () => {}).toNotThrow() })",
        ],
        ...found(["test('a', () => { expect(async () => { await gate }).not.toThrow(); release() })"]),
      ]),
      ...fixes(
        'generator',
        [
          'expect(() => rows()).not.toThrow()',
          'expect(() => rows()).toNotThrow()',
          'expectNoThrow(() => { return rows() })',
        ].map(check => [`function* rows() {} ${check}`, null]),
      ),
      ...fixes(
        'named',
        found(
          ['A', "'text'", '/x/', '`a${b}`', 'new A()', '{ code: 1 }'].map(
            named => `expect(f).not.toThrow(${named})`,
          ),
        ),
      ),
      ...fixes(
        'async',
        found([
          'expect(async () => {}).not.toThrow(A)',
          'async function f() {} expect(f).not.toThrow()',
          'const f = async () => {}; expect(() => f(1)).not.toThrow()',
          'expect(() => { return a().then(b) }).not.toThrow()',
        ]),
      ),
      ...reports([
        ...['', '7', '{}', 'undefined', '...all', 'class {}', 'function* () {}'].map(
          subject => `expect(${subject}).not.toThrow()`,
        ),
        ...['7', 'null', '[]', '[A, 1]', '...all', "A, 'text'", 'async () => 1', '{ exact: true }'].map(
          named => `expect(f).not.toThrow(${named})`,
        ),
        "expect(f).to.not.throw(A, 'text')",
        "expect(f).to.not.throw().and.be.a('function')",
        'class A {} expect(A).not.toThrow()',
        'expect(Promise.resolve(() => {})).resolves.not.toThrow()',
        'async function f() { return new Error() } expect(f()).resolves.not.toThrow()',
      ]),
    ],
  })

  const CHECK = 'expect(p).toNotReject()'
  const awaited = code => [
    code.replace('ASYNC ', '').replace('AWAIT ', ''),
    code.replace('ASYNC', 'async').replace('AWAIT', 'await'),
  ]

  tester.run('await-no-throw, through the guard’s entries', plugin.rules['await-no-throw'], {
    valid: [],
    invalid: reports(
      ['vitest', 'jest'].map(
        runner => `import { checkNoThrow as check } from 'expect-no-throw/${runner}/guard'; check(f)`,
      ),
    ),
  })

  tester.run('await-no-throw', plugin.rules['await-no-throw'], {
    valid: [
      ...[
        `await ${CHECK}`,
        `return ${CHECK}`,
        `const c = ${CHECK}`,
        `all.push(${CHECK})`,
        `${CHECK}.catch(f)`,
        `void ${CHECK}`,
      ].map(use => `test('a', async () => { ${use} })`),
      `test('a', () => ${CHECK})`,
      'expect(f).toNotThrow()',
      'expect(() => { load() }).toNotThrow(A, { background: false })',
      'expect(() => { load().then(f) }).toNotThrow()',
      'const f = () => f(); expect(f).toNotThrow()',
      'other(p).toNotReject()',
      'const { kind } = checkNoThrow(f)',
      "import { expectNoThrow } from './mine'; expectNoThrow(async () => {})",
    ],
    invalid: [
      ...fixes(
        'notAwaited',
        [
          `test('a', ASYNC () => { AWAIT ${CHECK} })`,
          `it.only('a', ASYNC function () { if (x) AWAIT ${CHECK} }, 100)`,
          `test('a', ASYNC () => { AWAIT ${CHECK}; expect(f).not.toThrow(); return ${CHECK} })`,
          `beforeEach(ASYNC () => { for (const p of all) AWAIT ${CHECK} })`,
          `async function helper() { ready && AWAIT ${CHECK} }`,
          `test('a', ASYNC ({ expect }) => { AWAIT ${CHECK} })`,
          `test('a', ASYNC context => { AWAIT context.${CHECK} })`,
          `test.each([[1, 2]])('a', ASYNC (p, q) => { AWAIT ${CHECK} })`,
          `test.each(rows)('a', ASYNC p => { AWAIT ${CHECK} })`,
          "test('a', ASYNC () => { AWAIT expect.soft(async () => {}).toNotThrowExcept(A) })",
          "test('a', ASYNC () => { AWAIT expect(p).resolves.toNotThrow() })",
          "test('a', ASYNC () => { AWAIT expect(Promise.reject()).toNotThrow() })",
          "test('a', ASYNC () => { AWAIT expect(f).toNotThrow({ background: true }) })",
          "test('a', ASYNC () => { AWAIT expect(f).toRunCleanly() })",
          "const background = true; test('a', ASYNC () => { AWAIT expect(f).toNotThrow(A, { background }) })",
          "import { expectNoThrow as e } from 'expect-no-throw/jest'; test('a', ASYNC () => { AWAIT e(f, A, { background: true }) })",
        ].map(awaited),
      ),
      ...[
        `AWAIT ${CHECK}; release()`,
        `AWAIT ${CHECK}; vi.runAllTimers()`,
        `AWAIT ${CHECK}; expect(loading).toBe(true)`,
        `if (x) { AWAIT ${CHECK} } release()`,
        `for (const p of all) { release(); AWAIT ${CHECK} }`,
        `try { AWAIT ${CHECK} } finally { release() }`,
        `AWAIT ${CHECK}, release()`,
      ]
        .map(body => awaited(`test('a', ASYNC () => { ${body} })`))
        .map(([code, output]) => ({
          code,
          output: null,
          errors: [{ messageId: 'notAwaited', suggestions: [{ messageId: 'addAwait', output }] }],
        })),
      ...fixes('answerDropped', [
        ['checkNoThrow(f)', null],
        ['async () => { await checkNoThrow(f) }', null],
      ]),
      ...reports([
        CHECK,
        `test('a', done => { ${CHECK}; done() })`,
        `test('a', finish => { ${CHECK}; later(finish) })`,
        `test.each([[1]])('a', (p, done) => { ${CHECK}; done() })`,
        `test('a', function* () { ${CHECK} })`,
        `test('a', async () => { all.forEach(p => { ${CHECK} }) })`,
        `test('a', async () => { all.forEach(p => ${CHECK}) })`,
        `test('a', async () => { all.forEach(async p => { ${CHECK} }) })`,
        `test('a', async () => { class A { static { ${CHECK} } } })`,
        `describe('a', () => { ${CHECK} })`,
        `function helper() { ${CHECK} }`,
      ]),
    ],
  })
})

describe('TypeScript syntax', () => {
  testers.typescript.run('prefer-no-throw', plugin.rules['prefer-no-throw'], {
    valid: ["import expect = require('other'); expect(f).not.toThrow()"],
    invalid: [
      ...fixes('async', found(['expect<F>((async () => {}) as F)!.not.toThrow()'])),
      ...reports(['expect(f).not.toThrow<A>()', 'expect(7 as never).not.toThrow()']),
    ],
  })
  testers.typescript.run('await-no-throw', plugin.rules['await-no-throw'], {
    valid: [],
    invalid: reports(["test('a', (): void => { expect(p).toNotReject() })"]),
  })
})

test('the recommended config finishes in one run, and a second changes nothing', () => {
  const fix = code => new Linter().verifyAndFix(code, plugin.configs.recommended)
  const first = fix(
    "test('a', () => { expect(async () => {}).not.toThrow(); expect(p).resolves.not.toThrow() })",
  )
  expect(first.output).toBe(
    "test('a', async () => { await expect(async () => {}).toNotThrow(); await expect(p).toNotReject() })",
  )
  expect(fix(first.output)).toMatchObject({ fixed: false, messages: [] })
})
