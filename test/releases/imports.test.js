// The end of a guarded file waits for imports that are under way.
import { describe, expect, test } from 'vitest'
import { expectTitledResults, hostsOf } from '../support/harness.js'
import { lazyPages } from '../support/lazy-pages.js'
import { Suite } from '../support/suite.js'

describe.each(hostsOf('vitest'))('$name', host => {
  test('lazy pages of Vue Router and React load before the environment is torn down', async () => {
    const run = await lazyPages(host, { crashes: false }).test()
    expectTitledResults(run)
    expect([run.code, run.output.match(/^page loaded/gm)?.length]).toEqual([0, 2])
  })

  test.each([false, true])(
    'one that crashes turns the test red that started it, with the plugin: %s',
    async plugin => expectTitledResults(await lazyPages(host, { crashes: true, plugin }).test()),
  )

  test('an import that never ends is waited for once, and for no longer than the hook timeout', async () => {
    const waitsIn = name => `import fs from 'node:fs'
      test('pass: ${name}', () => {
        fs.appendFileSync('times.txt', Date.now() + ' ')
        if (!globalThis.hasImported) import('./endless.js')
        globalThis.hasImported = true
      })`
    const files = {
      'endless.js': 'await new Promise(() => {})',
      ...Object.fromEntries(['a', 'b', 'c'].map(name => [`${name}.test.js`, waitsIn(name)])),
    }
    const suite = new Suite(host, files, {
      guard: true,
      config: { hookTimeout: 4000, isolate: false, fileParallelism: false },
    })
    expectTitledResults(await suite.test())
    const [first, second, third] = suite.read('times.txt').split(' ').map(Number)
    expect([second - first >= 4000, third - second >= 4000]).toEqual([true, false])
  })
})

test.each(hostsOf('jest'))(
  '$name: an ES module that is slow to load turns the test red that imported it',
  async host => {
    const files = {
      'slow.js': "await new Promise(resolve => setTimeout(resolve, 500))\nthrow new Error('too late')",
      'a.test.js':
        "test('error: says \"too late\"', () => void import('./slow.js'))\ntest('pass: a later test', () => {})",
    }
    expectTitledResults(
      await new Suite(host, files, { guard: true, esm: true, config: { transform: {} } }).test(),
    )
  },
)
