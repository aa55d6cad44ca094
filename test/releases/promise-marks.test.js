// The async hook of the guard marks each promise. No test can tell.
import { describe, expect, test } from 'vitest'
import { expectTitledResults, fixtures, hosts } from '../support/harness.js'
import { Suite } from '../support/suite.js'

describe.each(hosts)('$name', host => {
  const isJest = host.runner === 'jest'

  test('promises compare and print as they do without the guard', async () => {
    const looks = []
    for (const guard of [false, true]) {
      const suite = new Suite(host, fixtures('promises'), { guard })
      const { code, output } = await suite.test()
      expect(code, output).toBe(0)
      looks.push(suite.read('looks.txt'))
    }
    expect(looks[1]).toBe(looks[0])
    expect(looks[0]).toContain('toStrictEqual, an undefined field: fails')
  })

  // Jest 30 on Node 20 marks the promises of tests itself, so that this is red with no guard too.
  test.runIf(host.name !== 'jest30')('a promise of a module equals one of a test', async () => {
    const source = `const client = { ready: Promise.resolve() }
      test('pass: equal', async () => {
        await client.ready
        expect(client).toEqual({ ready: Promise.resolve() })
      })`
    expectTitledResults(await new Suite(host, { 'a.test.js': source }, { guard: true }).test())
  })

  // Jest 30 on Node 20 marks promises itself.
  test.runIf(host.name !== 'jest30')(
    'work of a guarded file leaves no marks in the next, unguarded one',
    async () => {
      const files = {
        'a.test.js': `import { configureGuard } from 'ADAPTER'
        test('pass: leaves an interval', () => void setInterval(() => {}, 1000).unref())
        ${' '.repeat(500)}`,
        'b.test.js': `test('pass: a snapshot', () => expect(Promise.resolve().then()).toMatchInlineSnapshot(\`Promise {}\`))
        test('pass: equal', () => expect(Promise.resolve()).toEqual(Promise.resolve()))`,
      }
      const config = isJest
        ? { maxWorkers: 1, setupFilesAfterEnv: [] }
        : { isolate: false, fileParallelism: false, setupFiles: [] }
      expectTitledResults(await new Suite(host, files, { config, guard: true }).test())
    },
  )
})
