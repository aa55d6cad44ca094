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

  test('the toThrow after .rejects of an imported expect excuses any crash, and no other matcher does', async () => {
    const source = `import { expect as imported } from '@jest/globals'
      import { configureGuard, expectNoThrow } from 'ADAPTER'
      ${HELPERS}
      configureGuard({ strict: true })
      const typoLater = () => wait(1).then(() => saev())
      test.concurrent('pass: beside a neighbour', () => imported(typoLater()).rejects.toThrow(ReferenceError))
      test.concurrent('error: that neighbour (TypeError)', () => wait(20, imported(quietly(titleOf)()).toBeUndefined()))
      test('pass: it cannot be seen', () => imported(typoLater()).rejects.toThrow())
      test('error: the global one can (ReferenceError)', () => expect(typoLater()).rejects.toThrow())
      test('error: so can any other matcher (ReferenceError)', () => imported(typoLater()).rejects.toBeDefined())
      test('pass: which may name it', () => imported(typoLater()).rejects.toBeInstanceOf(ReferenceError))
      test('error: beside other assertions (TypeError)', async () => {
        expect.assertions(5)
        imported([1]).toEqual([imported.any(Number)])
        await imported(wait(1)).resolves.toBeUndefined()
        await expect(wait(1)).resolves.not.toThrow()
        await expect(() => wait(1)).toNotThrow()
        expectNoThrow(quietly(titleOf))
      })`
    expectTitledResults(await guarded(host, { 'a.test.js': source }).test())
  })

  test('beside a frozen Function.prototype', async () => {
    const source = `${HELPERS}
      Object.freeze(Function.prototype)
      test('pass: a sound test', () => expect(1).toBe(1))
      test('pass: an asserted crash', () => expect(wait(1).then(titleOf)).rejects.toThrow(TypeError))
      test('error: a hidden crash', () => quietly(titleOf)())`
    expectTitledResults(await guarded(host, { 'a.test.js': source }).test())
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
