import { describe, expect, test } from 'vitest'
import { guarded, HELPERS, inOneWorkerOf, redIn, setupKeyOf } from '../support/guarded.js'
import { expectTitledResults, hosts } from '../support/harness.js'

describe.each(hosts)('$name', host => {
  const isJest = host.runner === 'jest'
  const setupKey = setupKeyOf(host)
  const inOneWorker = inOneWorkerOf(host)
  const plain = `expect-no-throw/${host.runner}`
  const guard = `expect-no-throw/${host.runner}/guard`

  test.each([[[plain, guard]], [[guard, plain]]])('both setup lines are no fault: %j', async lines => {
    const source = `${HELPERS}
      import { expectNoThrow } from '${plain}'
      test('error: a dropped rejection', () => void reject(1)())
      test('fail: a forgotten check (TypeError)', () => void expectNoThrow(async () => titleOf()))
      test('pass: an allowed crash', () => expect(titleOf).toNotThrowExcept(TypeError))`
    expectTitledResults(await guarded(host, { 'a.test.js': source }, { [setupKey]: lines }).test())
  })

  test('an import guards just its file', async () => {
    const crash = `${HELPERS}\ntest('crashes', () => quietly(titleOf)())`
    const files = {
      'a.test.js': `import { allowException } from 'ADAPTER'\n${crash}`,
      'b.test.js': crash,
      'c.test.js': `import { allowException } from './guarded.js'\n${crash}`,
      'd.test.js': crash,
      'e.test.js': `import { allowException } from 'ADAPTER'\n${crash}`,
      'guarded.js': "import { allowException } from 'ADAPTER'\nexport { allowException }",
    }
    const run = await guarded(host, files, { ...inOneWorker, [setupKey]: [] }).test()
    expect(redIn(run)).toEqual(['a', 'c', 'e'].map(name => `${name}.test.js crashes`))
  })

  test('a setup file configures every file, and a file only itself', async () => {
    const source = own => `${HELPERS}
      import { configureGuard } from 'ADAPTER'
      ${own ? "configureGuard({ allow: 'own' })" : ''}
      test('pass: allowed everywhere', () => void reject('everywhere')())
      test('pass: a crash', () => quietly(titleOf)())
      test('${own ? 'pass' : 'error'}: allowed in one file', () => void reject('own')())
      test('pass: no inspector is open', () => {
        const thread = process.getBuiltinModule('vm').runInThisContext('globalThis')
        const registry = Object.getOwnPropertySymbols(thread).find(key => /^expect-no-throw@.*shared$/.test(key.description))
        expect(thread[registry].get('session')?.session).toBeUndefined()
      })`
    const files = {
      'setup.js':
        "import { configureGuard } from 'ADAPTER'\nconfigureGuard({ allow: 'everywhere', crashes: false })",
      ...Object.fromEntries(
        [false, true, false, true].map((own, index) => [`${index}.test.js`, source(own)]),
      ),
    }
    expectTitledResults(await guarded(host, files, { ...inOneWorker, [setupKey]: ['./setup.js'] }).test())
  })

  test('a file that does not run leaves no hold on the next', async () => {
    const files = {
      'broken.test.js': `import { allowException } from 'ADAPTER'\nthrow new Error('broken')\n${' '.repeat(900)}`,
      'skipped.test.js': `import { allowException } from 'ADAPTER'\ntest.skip('a', () => {})\n${' '.repeat(900)}`,
      'unguarded.test.js': `${HELPERS}\ntest('a', () => wait(20, setTimeout(raise(new Error('un' + 'heard')))))`,
    }
    const { report } = await guarded(host, files, { ...inOneWorker, [setupKey]: [] }).test()
    const errors = report.tests
      .filter(({ file }) => file === 'unguarded.test.js')
      .flatMap(({ errors }) => errors)
    expect(errors).toMatchObject([{ name: 'Error', message: 'unheard' }])
  })

  test('loading it inside a test is refused', async () => {
    const source = `test('usage: says "inside a test"', async () => void ${isJest ? 'require' : 'await import'}('ADAPTER'))`
    expectTitledResults(await guarded(host, { 'a.test.js': source }, { [setupKey]: [] }).test())
  })
})
