import { describe, test } from 'vitest'
import { guarded, HELPERS } from '../support/guarded.js'
import { expectTitledResults, hostsOf } from '../support/harness.js'

describe.each(hostsOf('jest'))('$name', host => {
  test('under automock', async () => {
    const source = `import { allowException } from 'ADAPTER'
      test('error: a dropped rejection', () => void Promise.reject(1))
      test('pass: an allowed one', () => void Promise.reject('no', allowException('no')))`
    expectTitledResults(await guarded(host, { 'a.test.js': source }, { automock: true }).test())
  })

  test('native ESM, with an imported expect', async () => {
    const source = `import { expect, test } from '@jest/globals'
      import { allowException } from 'ADAPTER'
      ${HELPERS}
      test('error: a crash', () => quietly(titleOf)())
      test('pass: an allowed one', () => quietly(titleOf)(allowException(TypeError)))
      test.each([1])('pass: toThrow', () => expect(titleOf).toThrow())
      test.each([1])('pass: .rejects', () => expect(wait(1).then(titleOf)).rejects.toThrow())
      test('pass: no assertion of ours is counted', () => expect.assertions(0))`
    const config = { injectGlobals: false, transform: {} }
    expectTitledResults(await guarded(host, { 'a.test.js': source }, config, { esm: true }).test())
  })

  test.runIf(host.major >= 30)('concurrent tests that take done, or are generators', async () => {
    const source = `${HELPERS}
      test.concurrent('pass: done', done => void setTimeout(() => done()))
      test.concurrent('error: done (TypeError)', done => void setTimeout(() => done(quietly(titleOf)())))
      test.concurrent('plain fail: a generator', function* () { expect(yield wait(1)).toBe(1) })`
    expectTitledResults(await guarded(host, { 'a.test.js': source }).test())
  })

  test('a rejection that is handled late has the result that Jest gives it', async () => {
    const source = `${HELPERS}
      test('${host.major >= 30 ? 'pass' : 'error'}: late', async () => {
        const promise = reject(new Error('late'))()
        await wait(5)
        await promise.catch(() => wait(5))
      })
      describe('in a hook', () => {
        const jobs = []
        afterEach(() => Promise.allSettled(jobs).then(() => wait(5)))
        test('error: too late', () => wait(5, jobs.push(reject(new Error('lost'))())))
      })
      test('error: after the last test', () => {
        const promise = reject(new Error('lost'))()
        setTimeout(() => promise.catch(() => {}), 10)
      })`
    expectTitledResults(await guarded(host, { 'a.test.js': source }).test())
  })
})
