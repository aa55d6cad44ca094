import { cpSync, mkdirSync, mkdtempSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import vm from 'node:vm'
import { gzipSync } from 'node:zlib'
import { describe, expect, inject, test } from 'vitest'
import { bundle } from '../support/bundle.js'
import { hosts } from '../support/harness.js'
import { checkout } from '../support/hosts.js'
import { Project } from '../support/project.js'

const packed = join(inject('scratch'), 'package')
const beside = files => new Project(hosts[0].folder, files)

/** A project with this package and no other. Of its own dependencies, it has only the named ones. */
function alone(files, dependencies = []) {
  const folder = mkdtempSync(join(inject('scratch'), 'alone-'))
  mkdirSync(join(folder, 'node_modules'))
  cpSync(packed, join(folder, 'node_modules/expect-no-throw'), { recursive: true })
  for (const name of dependencies)
    cpSync(join(checkout, 'node_modules', name), join(folder, 'node_modules', name), { recursive: true })
  return new Project(folder, files)
}

async function evaluate(project, source, env) {
  const prelude =
    "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url)"
  project.write({
    'main.mjs': `${prelude}\nconsole.log(JSON.stringify(await (async () => { ${source} })()))`,
  })
  return JSON.parse((await project.must(process.execPath, ['main.mjs'], env)).stdout)
}

test.each([
  [
    '',
    ['NoThrowAssertionError', 'NoThrowUsageError', 'UnexpectedThrowError', 'checkNoThrow', 'expectNoThrow'],
  ],
  ['/matchers', ['toNotReject', 'toNotThrow', 'toNotThrowExcept', 'toRunCleanly']],
  [
    '/contracts',
    ['AssertionError', 'PreconditionError', 'affirm', 'assert', 'contract', 'requires', 'setAssertions'],
  ],
])('expect-no-throw%s loads with no other package, and has just its exports', async (entry, names) => {
  const source = `return [await import('expect-no-throw${entry}'), require('expect-no-throw${entry}')].map(module => Object.keys(module).sort())`
  expect(await evaluate(alone(), source)).toEqual([names, names])
})

test('the lint plugin is the same through import and require', async () => {
  const source = `const plugins = [(await import('expect-no-throw/eslint')).default, require('expect-no-throw/eslint')]
    return plugins.map(plugin => Object.keys(plugin.configs.recommended.rules))`
  expect(await evaluate(alone(), source)).toEqual(
    Array(2).fill(['expect-no-throw/prefer-no-throw', 'expect-no-throw/await-no-throw']),
  )
})

test('the transform loads with picomatch alone, and says what to install when it needs Babel', async () => {
  const source = `const plugins = [require('expect-no-throw/contracts/vite'), (await import('expect-no-throw/contracts/vite')).default]
    const errors = plugins.map(plugin => plugin().transform("import 'expect-no-throw/contracts'", '/a.js').catch(error => error.message))
    return [typeof require('expect-no-throw/contracts/babel'), ...(await Promise.all(errors))]`
  const advice = expect.stringContaining('npm install --save-dev @babel/core')
  expect(await evaluate(alone({}, ['picomatch']), source)).toEqual(['function', advice, advice])
})

test.each(['vitest.mjs', 'vitest.cjs', 'jest.mjs', 'jest.cjs'])(
  'the plain setup line %s loads none of the guard',
  entry => {
    const source = file => readFileSync(join(packed, 'dist', file), 'utf8')
    const files = new Set([entry])
    for (const file of files)
      for (const [, chunk] of source(file).matchAll(/(?:from |require\()"\.\/(.*?)"/g)) files.add(chunk)
    const regions = [...files].map(source).join()
    expect([regions.includes('#region src/matchers/'), regions.includes('#region src/guard/')]).toEqual([
      true,
      false,
    ])
  },
)

test('the bundled inspector keeps its licence notice', () => {
  for (const file of ['no-throw-core.mjs', 'no-throw-core.cjs']) {
    expect(readFileSync(join(packed, 'dist', file), 'utf8')).toMatch(
      /object-inspect[^]{0,40}Copyright[^]*Permission is hereby granted/,
    )
  }
})

test('the root entry works under node:test', async () => {
  const project = alone({
    'a.test.mjs': `import { test } from 'node:test'
      import { expectNoThrow } from 'expect-no-throw'
      test('passes', () => expectNoThrow(() => {}))
      test('errs', () => expectNoThrow(() => { setTimeout(() => JSON.parse('{')) }, TypeError, { background: true }))`,
  })
  const { stdout } = await project.run(process.execPath, ['--test', '--test-reporter=tap'])
  expect(stdout).toMatch(
    /^ok 1 - passes[^]*^not ok 2 - errs[^]*Thrown: +SyntaxError[^]*UnexpectedThrowError/m,
  )
})

test('without a runner, process.exit is an exception only inside a check', async () => {
  const source = `const { checkNoThrow } = require('expect-no-throw')
    const { exit } = process
    return [checkNoThrow(() => process.exit(0)).kind, process.exit === exit]`
  expect(await evaluate(alone(), source)).toEqual(['fail', true])
})

test('node:test’s mock of process.exit stays a mock', async () => {
  const source = `const { checkNoThrow } = require('expect-no-throw')
    const exit = require('node:test').mock.method(process, 'exit', () => {})
    return [checkNoThrow(() => process.exit(3)).kind, exit.mock.callCount(), process.exit === exit]`
  expect(await evaluate(alone(), source)).toEqual(['pass', 1, true])
})

describe('caught: true', () => {
  const PRELUDE = `const { Session } = require('node:inspector')
    const calls = []
    const { connect, emit } = Session.prototype
    Session.prototype.connect = function () { calls.push('connect'); return connect.call(this) }
    Session.prototype.emit = function (event, ...args) { if (event === 'Debugger.paused') calls.push('pause'); return emit.call(this, event, ...args) }
    const { checkNoThrow } = require('expect-no-throw')
    const swallow = () => { try { null.x } catch {} }
    const check = () => checkNoThrow(swallow, undefined, { caught: true }).kind`

  test('only it opens a session, once, and no exception pauses after it', async () => {
    const source = `${PRELUDE}
      checkNoThrow(swallow)
      calls.push(check(), check())
      swallow()
      debugger
      return calls`
    expect(await evaluate(alone(), source)).toEqual(['connect', 'pause', 'pause', 'fail', 'fail'])
  })

  test('10,000 checks that each see an exception keep no memory', async () => {
    const source = `const { checkNoThrow } = require('expect-no-throw')
      const swallow = () => { try { null.x } catch {} }
      function heapAfter(checks) {
        while (checks--) if (checkNoThrow(swallow, undefined, { caught: true }).kind !== 'fail') throw new Error('blind')
        gc()
        return process.memoryUsage().heapUsed
      }
      const warm = heapAfter(500)
      return heapAfter(10_000) - warm`
    expect(await evaluate(alone(), source, { NODE_OPTIONS: '--expose-gc' })).toBeLessThan(3_000_000)
  })

  test('beside a debugger it watches nothing, and says so once', async () => {
    const project = alone({ 'main.cjs': `${PRELUDE}\nconsole.log(check(), check(), calls.length)` })
    const { stdout, stderr } = await project.must(process.execPath, ['--inspect=127.0.0.1:0', 'main.cjs'])
    expect(stdout).toBe('pass pass 0\n')
    expect(stderr.match(/^expect-no-throw: caught exceptions are not watched.*$/gm)).toHaveLength(1)
  })
})

test('a background check keeps no settled promise', async () => {
  const source = `const { checkNoThrow } = require('expect-no-throw')
    const awaits = async () => { for (let count = 0; count < 1e6; count++) await count }
    return (await checkNoThrow(awaits, undefined, { background: true, timeout: 200_000 })).kind`
  expect(await evaluate(alone(), source, { NODE_OPTIONS: '--max-old-space-size=24' })).toBe('pass')
})

test.each([
  ['expect', "const { expect } = await import('expect')"],
  [
    '@vitest/expect',
    `const [chai, { JestExtend, GLOBAL_EXPECT }] = [await import('chai'), await import('@vitest/expect')]
    chai.use(JestExtend)
    const expect = (globalThis[GLOBAL_EXPECT] = Object.assign(value => chai.expect(value), { not: {} }))
    expect.extend = matchers => chai.expect.extend(expect, matchers)`,
  ],
])('the bare matchers work with the standalone %s', async (_, setup) => {
  const source = `${setup}
    expect.extend(await import('expect-no-throw/matchers'))
    const checks = [
      () => expect(() => {}).toNotThrow(),
      () => expect(() => JSON.parse('{')).toNotThrowExcept(TypeError),
      () => expect(Promise.reject(1)).toNotReject(TypeError),
    ]
    return Promise.all(checks.map(check => (async () => { await check() })().then(() => 'pass', error => error.kind)))`
  expect(await evaluate(beside(), source)).toEqual(['pass', 'fail', 'error'])
})

test('the ESM and CommonJS copies are one family', async () => {
  const source = `const caught = fn => { try { fn() } catch (error) { return error } }
    const [esm, cjs] = [await import('expect-no-throw'), require('expect-no-throw')]
    const [esmContracts, cjsContracts] = [await import('expect-no-throw/contracts'), require('expect-no-throw/contracts')]
    const verdict = caught(() => cjs.expectNoThrow(() => null.x))
    const broken = caught(() => cjsContracts.assert(false))
    esmContracts.setAssertions(false)
    const later = ms => () => void setTimeout(() => null.x, ms)
    const results = await Promise.all([esm, cjs].map((copy, n) => copy.checkNoThrow(later(n * 20), TypeError, { background: true })))
    return {
      copies: esm.expectNoThrow !== cjs.expectNoThrow,
      verdict: [verdict instanceof esm.NoThrowAssertionError, verdict instanceof esm.UnexpectedThrowError],
      broken: [broken instanceof esmContracts.AssertionError, broken instanceof esmContracts.PreconditionError],
      off: !caught(() => cjsContracts.assert(false)),
      background: [...results.map(result => result.kind), Object.hasOwn(process, 'emit')],
    }`
  expect(await evaluate(alone(), source)).toEqual({
    copies: true,
    verdict: [true, false],
    broken: [true, false],
    off: true,
    background: ['fail', 'fail', false],
  })
})

test.each([
  [{}, 'AssertionError'],
  [{ NDEBUG: '' }, 'AssertionError'],
  [{ NDEBUG: '0' }, 'off'],
  [{ NDEBUG: '1', CONTRACT_ASSERTIONS: 'True' }, 'AssertionError'],
  [{ CONTRACT_ASSERTIONS: 'FALSE' }, 'off'],
  [{ CONTRACT_ASSERTIONS: '0' }, 'off'],
  [{ CONTRACT_ASSERTIONS: 'no' }, 'TypeError'],
])('with %o, a broken assert gives: %s', async (env, result) => {
  const source =
    "try { require('expect-no-throw/contracts').assert(false) } catch (error) { return error.name } return 'off'"
  expect(await evaluate(beside(), source, env)).toBe(result)
})

describe('in a browser bundle', () => {
  test('the root entry and contracts run without Node', async () => {
    const project = alone({
      'main.js': "export * from 'expect-no-throw'\nexport * from 'expect-no-throw/contracts'",
    })
    const { checkNoThrow, assert, PreconditionError } = vm.runInNewContext(
      `${await bundle(project.root, 'main.js')}; bundled`,
    )
    expect(checkNoThrow(() => assert.positive(-1), PreconditionError).kind).toBe('error')
    expect(() => checkNoThrow(() => {}, undefined, { background: true })).toThrow(
      'background: true needs Node',
    )
    expect(() => checkNoThrow(() => {}, undefined, { caught: true })).toThrow('caught: true needs the plugin')
  })

  test('contracts are under 5 kB, minified and gzipped', async () => {
    expect(gzipSync(await bundle(packed, 'dist/contracts.mjs', { minify: true })).length).toBeLessThan(5000)
  })
})
