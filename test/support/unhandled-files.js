// Generates test files with one unhandled exception among tests, hooks, retries and checks. With only one,
// a file that is red tells that this very exception was not lost.
import fc from 'fast-check'

const PRELUDE = `import { checkNoThrow } from 'ADAPTER'
import { QuotaError, raise, reject, titleOf, wait } from './helpers.js'
const error = new QuotaError('one object for every use')
const jobs = []
let hasThrown = false
function click() {
  const button = document.body.appendChild(document.createElement('button'))
  button.addEventListener('click', raise(error))
  button.click()
}`

const UNHANDLED = [
  '',
  'reject(error)()',
  'jobs.push(reject(error)())',
  'jobs.push(wait(5).then(raise(error)))',
  'jobs.push((async () => titleOf())())',
  'jobs.push(reject(error)()); await wait(5)',
  'const job = reject(error)(); await wait(5); await job.catch(() => {})',
  'setTimeout(raise(error), 0)',
  'setTimeout(raise(error), 15)',
  'setTimeout(() => titleOf(), 5)',
  'setTimeout(() => expect(1).toBe(2), 5)',
  'process.nextTick(raise(undefined))',
  'queueMicrotask(raise(error))',
  'expect(reject(error)).toNotThrow()',
  'await expect(() => (reject(error)(), reject(error)())).toNotThrowExcept(QuotaError)',
  'await checkNoThrow(() => void reject(error)(), QuotaError, { caught: true })',
]
const UNHANDLED_IN_DOM = [
  'click()',
  'window.onerror = () => true; click(); window.onerror = null',
  'checkNoThrow(click, QuotaError, { reported: false })',
  'requestAnimationFrame(raise(error))',
]
// Each of these is sound, and gives the guard a reason to think that an exception was meant.
const SOUND = [
  '',
  'await wait(10)',
  'await wait(25)',
  'await Promise.allSettled(jobs)',
  'await Promise.allSettled(jobs); await wait(5)',
  'expect(raise(error)).toThrow()',
  'await expect(reject(error)()).rejects.toBe(error)',
  'expect(raise(error)).toNotThrowExcept(QuotaError)',
  'await checkNoThrow(reject(error))',
  'await expect(() => wait(10)).toNotThrow(undefined, { background: true })',
]
const HOOKS = ['beforeAll', 'beforeEach', 'afterEach', 'afterAll']

function render(runner, { unhandled, at, retries, parts }) {
  const lines = parts.map(({ kind, before, after }, index) => {
    // A retry may erase what its own test started, so a test throws on each attempt. Other code does so once.
    const once = kind.endsWith('All') ? '!hasThrown' : 'true'
    const own = index === at % parts.length ? `if (${once}) { hasThrown = true; ${unhandled} }` : ''
    const code = `async () => { ${before}; ${own}; ${after} }`
    if (HOOKS.includes(kind)) return `${kind}(${code})`
    return `${kind}('test ${index}', ${runner === 'vitest' ? `{ retry: ${retries} }, ` : ''}${code})`
  })
  const last = `test('last', ${runner === 'vitest' ? `{ retry: ${retries} }, ` : ''}() => wait(20))`
  const retry = runner === 'jest' ? `jest.retryTimes(${retries})` : ''
  return [PRELUDE, retry, "describe('group', () => {", ...lines, last, '})'].join('\n')
}

function unhandledFile({ runner, hasDom }) {
  const sound = fc.constantFrom(...SOUND)
  const kind = fc.constantFrom('test', 'test', 'test', 'test.concurrent', ...HOOKS)
  return fc
    .record({
      unhandled: fc.constantFrom(
        ...(hasDom ? ['', ...UNHANDLED_IN_DOM, 'setTimeout(raise(error), 5)'] : UNHANDLED),
      ),
      at: fc.nat(11),
      retries: fc.nat(2),
      parts: fc.array(fc.record({ kind, before: sound, after: sound }), { minLength: 1, maxLength: 4 }),
    })
    .map(plan => render(runner, plan))
}

export { unhandledFile }
