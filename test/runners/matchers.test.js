import { describe, expect, test } from 'vitest'
import { describeEveryVerdict, describeFixtures, expectTitledResults, hostsOf } from '../support/harness.js'
import { Suite } from '../support/suite.js'

const REPORTED = ['listeners', 'reported', 'batches']

describe.each(hostsOf('vitest'))('$name', host => {
  describeEveryVerdict('every verdict holds', host)

  describeFixtures('jsdom', host, ['dom', 'family', ...REPORTED], { config: { environment: 'jsdom' } })
  describeFixtures('happy-dom', host, ['listeners', 'batches'], { config: { environment: 'happy-dom' } })

  test('without globals or isolation, from a setup file of the user', async () => {
    const source = `import { expect, test } from 'vitest'
      test('fail: not awaited', () => { expect(() => new Promise((_, reject) => setTimeout(reject, 20))).toNotThrow() })`
    const config = { globals: false, isolate: false, fileParallelism: false, setupFiles: ['./setup.js'] }
    const files = { 'setup.js': "import 'ADAPTER'", 'a.test.js': source, 'b.test.js': source }
    expectTitledResults(await new Suite(host, files, { config }).test())
  })

  test('a CommonJS test file can require the adapter', async () => {
    const source = `const { expectNoThrow } = require('expect-no-throw/vitest')
      test('fail: counted, not awaited', () => { expect.assertions(1); expectNoThrow(() => Promise.reject(1)) })`
    expectTitledResults(await new Suite(host, { 'a.test.cjs': source }).test())
  })
})

describe.each(hostsOf('jest'))('$name', host => {
  describeEveryVerdict('every verdict holds in band', host, { args: ['--runInBand'] })

  describeFixtures('jsdom', host, ['dom', 'family', ...REPORTED], {
    args: ['-i'],
    config: { testEnvironment: 'jsdom' },
  })
  describeFixtures('happy-dom', host, ['listeners', 'batches'], {
    config: { testEnvironment: '@happy-dom/jest-environment' },
  })

  test('native ESM without injected globals', async () => {
    const source = `import { expect, test } from '@jest/globals'
      import { expectNoThrow, UnexpectedThrowError } from 'ADAPTER'
      test('fail: a matcher', () => expect(() => JSON.parse('{')).toNotThrow(SyntaxError))
      test('fail: counted, not awaited', () => { expect.assertions(1); expectNoThrow(() => Promise.reject(1)) })
      test('pass: one family of classes', () => expect(() => expect(() => JSON.parse('{')).toNotThrow(TypeError)).toThrow(UnexpectedThrowError))`
    const options = { esm: true, config: { injectGlobals: false, transform: {} } }
    expectTitledResults(await new Suite(host, { 'a.test.js': source }, options).test())
  })

  test('the setup line in the wrong list says where it belongs', async () => {
    const config = { setupFilesAfterEnv: [], setupFiles: ['expect-no-throw/jest'] }
    const { output } = await new Suite(host, { 'a.test.js': "test('a', () => {})" }, { config }).test()
    expect(output).toContain('List expect-no-throw/jest under setupFilesAfterEnv')
  })
})
