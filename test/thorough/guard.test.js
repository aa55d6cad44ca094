import { describe, expect, test } from 'vitest'
import { configFor } from '../support/environments.js'
import {
  expectEveryVerdict,
  expectFixturesToHold,
  expectTitledResults,
  fixtures,
  hosts,
  hostsOf,
} from '../support/harness.js'
import { Suite } from '../support/suite.js'

const HELPERS = "import { quietly, raise, reject, titleOf, wait } from './helpers.js'"
const guarded = (host, files, config, more) =>
  new Suite(host, { ...fixtures(), ...files }, { guard: true, config, ...more })
const redIn = ({ report }) =>
  report.tests.filter(({ errors }) => errors.length > 0).map(({ file, name }) => `${file} ${name}`)

const MODES = {
  vitest: [
    ...['threads', 'vmThreads', 'vmForks'].map(pool => ({ pool })),
    { isolate: false, fileParallelism: false },
  ],
  jest: [{ maxWorkers: 1 }, { maxWorkers: 2 }, { maxWorkers: 2, workerThreads: true }],
}

describe.each(hosts)('$name', host => {
  const isJest = host.runner === 'jest'
  const setupKey = isJest ? 'setupFilesAfterEnv' : 'setupFiles'
  const [plain, guard] = [`expect-no-throw/${host.runner}`, `expect-no-throw/${host.runner}/guard`]
  const inOneWorker = isJest ? { maxWorkers: 1 } : { isolate: false, fileParallelism: false }

  test.each(MODES[host.runner])('with %j', config =>
    expectFixturesToHold(host, ['guard', 'guard-retries'], { guard: true, config }),
  )

  test.each(['jsdom', 'happy-dom'])('in %s', dom =>
    expectFixturesToHold(
      host,
      ['guard-dom', 'listeners', 'batches', ...(dom === 'jsdom' ? ['dom', 'reported'] : [])],
      {
        guard: true,
        config: configFor(host, dom),
      },
    ),
  )

  test('the limit is on frames, and the output names where it was hit', async () => {
    const { output } = await expectFixturesToHold(host, ['guard-limit'], { guard: true })
    expect(/^expect-no-throw: in guard-limit.test.js, .* rest of: (.*)/m.exec(output)[1]).toBe(
      '"pass: a rethrow through 2,000 frames", "fail: a check has no limit", a hook before "error: its test is watched"',
    )
  })

  test('probes for files use up none of it, beside mocks and wrappers', () =>
    expectFixturesToHold(host, ['guard-files'], { guard: true }))

  // On Node 20, V8 may throw the RangeError once more.
  test.runIf(host.node !== process.execPath)(
    'a stack overflow through a catch that rethrows ends',
    async () => {
      const source = `${HELPERS}
      const walk = node => { try { return walk(node.next) } catch (error) { throw error } }
      const ring = {}; ring.next = ring
      test('pass: overflows', () => expect(() => walk(ring)).toThrow(RangeError), 150_000)
      test('error: the next test is watched again', () => quietly(titleOf)())`
      const run = await guarded(host, { 'a.test.js': source }).test()
      expectTitledResults(run)
      expect(run.output).toContain('for the rest of: "pass: overflows"')
    },
  )

  test('the summary groups leaked timers, and counts the exceptions of one test', async () => {
    const source = `import { configureGuard } from 'ADAPTER'
      configureGuard({ leftovers: 'fail' })
      const debounce = () => void setTimeout(() => {}, 60_000)
      for (let n = 0; n < 16; n++) test('leaks ' + n, () => debounce())
      test('crashes', () => {
        ${Array(41).fill('try { saev() } catch {}').join('\n')}
      }, 60_000)`
    const { output, report } = await guarded(host, { 'a.test.js': source }).test()
    expect(output.split('Errors (17)')[1].match(/^ {2}\S.*/gm)).toEqual([
      '  a.test.js:3 (16 tests)',
      ...[6, 7, 8].map(line => `  a.test.js:${line} (1 test)`),
      '  a.test.js > crashes has 38 more exceptions',
    ])
    expect(Object.keys(report.tests[0].errors[0])).toEqual(['name', 'message', 'stack'])
  })

  test('the checks’ own fixtures have the results that they have without it', () =>
    expectEveryVerdict(host, { guard: true }))

  test('so have those of ordinary tests', () =>
    expectFixturesToHold(host, ['ordinary', 'retries', ...(isJest ? [] : ['vitest-ordinary'])], {
      guard: true,
    }))

  test.each([[[plain, guard]], [[guard, plain]]])('both setup lines are no fault: %j', async lines => {
    const source = `${HELPERS}
      import { expectNoThrow } from '${plain}'
      test('error: a dropped rejection', () => void reject(1)())
      test('fail: a forgotten check', () => void expectNoThrow(async () => titleOf()))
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

  test('in any doubt it is the file’s', async () => {
    const files = {
      'concurrent.test.js': `${HELPERS}
        let running = 0, timer
        beforeAll(() => { timer = setInterval(() => running === 2 && raise(new Error('whose'))(clearInterval(timer)), 5) })
        for (const name of ['one', 'two']) test.concurrent(name, () => wait(100, running++))`,
      'hook.test.js': `${HELPERS}\nbeforeAll(quietly(titleOf))\ntest('innocent', () => {})`,
      'top.test.js': `${HELPERS}\nreject(new Error('at the top'))()\ntest('innocent', () => wait(20))`,
    }
    const run = await guarded(host, files).test()
    expect(redIn(run)).toEqual(Object.keys(files).map(file => `${file} (outside any test)`))
    expect(run.output).toMatch(
      /these were running: "one", "two"[^]*configureGuard\(\{ allow: \{ message: 'whose'/,
    )
  })

  test('work of an earlier file fails no test of a later one', async () => {
    // Whichever file runs first leaves a timer that throws once the other is running.
    const source = `const thread = process.getBuiltinModule('vm').runInThisContext('globalThis')
      const timers = process.getBuiltinModule('timers')
      test('shares a thread', async () => {
        thread.files = (thread.files ?? 0) + 1
        if (thread.files === 2) return new Promise(resolve => timers.setTimeout(resolve, 100))
        const timer = timers.setInterval(() => { if (thread.files === 2) { timers.clearInterval(timer); throw 'left over' } }, 10)
      })`
    const run = await guarded(host, { 'a.test.js': source, 'b.test.js': source }, inOneWorker).test()
    expect(redIn(run)).toEqual([expect.stringContaining('(outside any test)')])
    expect(run.output).toContain('"shares a thread" of an earlier file')
  })

  test('a file that does not run leaves no hold on the next', async () => {
    const files = {
      'broken.test.js': `import { allowException } from 'ADAPTER'\nthrow new Error('broken')\n${' '.repeat(900)}`,
      'skipped.test.js': `import { allowException } from 'ADAPTER'\ntest.skip('a', () => {})\n${' '.repeat(900)}`,
      'unguarded.test.js': `${HELPERS}\ntest('a', () => wait(20, setTimeout(raise(new Error('un' + 'heard')))))`,
    }
    const { output } = await guarded(host, files, { ...inOneWorker, [setupKey]: [] }).test()
    expect(output).toMatch(/unheard(?![^]*Fix:)/)
  })

  test('a DOM that a beforeAll sets up is watched too', async () => {
    const source = `beforeAll(() => {
        const defaultView = Object.assign(new EventTarget(), { document: (globalThis.document = {}) })
        Object.assign(document, { defaultView })
      })
      test('error: says "on the window"', () =>
        void document.defaultView.dispatchEvent(Object.assign(new Event('error'), { error: new Error('reported') })))`
    expectTitledResults(await guarded(host, { 'a.test.js': source }).test())
  })

  test('so is each DOM that a beforeEach sets up', () =>
    expectFixturesToHold(host, ['own-doms'], { guard: true }))

  // Vitest's own runner hangs there.
  test.runIf(isJest)('a library’s Promise and fake timers make nothing hang', async () => {
    const files = {
      'setup.js': "globalThis.Promise = require('promise')",
      'a.test.js': `${HELPERS}
        jest.useFakeTimers()
        test('pass: nothing', () => {})
        test('error: a crash', () => quietly(titleOf)())`,
    }
    const config = { setupFiles: ['./setup.js'] }
    const suite = guarded(host, files, config, { libraries: 'libraries' })
    suite.timeout = 60_000
    expectTitledResults(await suite.test())
  })

  test('a polyfill for frames may call back at once', async () => {
    const files = {
      'setup.js': 'globalThis.requestAnimationFrame = callback => callback(0)',
      'a.test.js': "test('pass: a frame', () => new Promise(resolve => requestAnimationFrame(resolve)))",
    }
    const config = { [setupKey]: ['./setup.js', guard], ...(!isJest && { sequence: { setupFiles: 'list' } }) }
    expectTitledResults(await guarded(host, files, config).test())
  })

  test('an allowance holds after an earlier file has loaded node:domain', async () => {
    const source = `import domain from 'node:domain'
      import { allowException } from 'ADAPTER'
      ${HELPERS}
      test('pass: allowed', () => wait(20, allowException('meant'), setTimeout(raise('meant'), 1, domain)))
      test('error: not allowed', () => wait(20, setTimeout(raise('meant'), 1)))`
    expectTitledResults(await guarded(host, { 'a.test.js': source, 'b.test.js': source }, inOneWorker).test())
  })

  test('loading it inside a test is refused', async () => {
    const source = `test('usage: says "inside a test"', async () => void ${isJest ? 'require' : 'await import'}('ADAPTER'))`
    expectTitledResults(await guarded(host, { 'a.test.js': source }, { [setupKey]: [] }).test())
  })
})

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
      test.concurrent('error: done', done => void setTimeout(() => done(quietly(titleOf)())))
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

test.each(hostsOf('vitest'))(
  '$name: an export that a mock lacks is a crash where user code reads it',
  async host => {
    const files = {
      'store.js': 'export const track = () => {}, save = () => {}',
      'index.js': "export { save, track } from './store.js'",
      'submit.js': `import { save, track } from './store.js'
      export function submit() { try { track(); save() } catch {} }`,
      'a.test.js': `vi.mock('./store.js', () => ({ save() {} }))
      test('error: says "track"', async () => (await import('./submit.js')).submit())
      test('pass: it is only passed on', async () => void { ...(await import('./index.js')) })`,
    }
    expectTitledResults(await guarded(host, files).test())
  },
)

test.each(hostsOf('vitest'))('$name: the runner’s own JUnit has a late verdict', async host => {
  const source = `${HELPERS}\ndescribe('group', () => test('a', () => void setTimeout(raise(new Error('late')), 20)))`
  const suite = guarded(host, { 'a.test.js': source }, { reporters: [['junit', { outputFile: 'own.xml' }]] })
  expect((await suite.test()).code).toBe(1)
  expect(suite.read('own.xml')).toMatch(/<testcase [^>]*>\s*<failure[^]*late/)
})
