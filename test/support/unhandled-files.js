// Generates test files with one unhandled exception among tests, hooks, retries and checks. With only one,
// a file that is red tells that this very exception was not lost.
import fc from 'fast-check'

const PRELUDE = `import { checkNoThrow } from 'ADAPTER'
import { QuotaError, raise, reject, titleOf, wait } from './helpers.js'
const error = new QuotaError('one object for every use')
const jobs = []
let hasThrown = false
function openQueue() {
  const waiting = []
  const timer = setInterval(() => waiting.shift()?.(), 2)
  return { push: job => waiting.push(job), close: () => clearInterval(timer) }
}
let opened
const lazyQueue = () => (opened ??= openQueue())
afterAll(() => wait(20).then(() => opened?.close()))
function click() {
  const button = document.body.appendChild(document.createElement('button'))
  button.addEventListener('click', raise(error))
  button.click()
}`

const UNHANDLED = [
  '',
  'reject(error)()',
  'lazyQueue().push(raise(error)); await wait(10)',
  'lazyQueue().push(reject(error)); await wait(10)',
  'queue.push(raise(error)); await wait(10)',
  'queue.push(() => titleOf()); await wait(10)',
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
  'lazyQueue()',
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

// In Vitest, each test gets `queue` from a fixture of the file. Elsewhere, the queue is opened as the file loads.
const FIXTURE = `const test = globalThis.test.extend({
  queue: [async ({}, use) => { const queue = openQueue(); await use(queue); queue.close() }, { scope: 'file' }],
})`
const QUEUE_OF_FILE = `const queue = openQueue()
afterAll(() => wait(20).then(queue.close))`

function render(runner, { unhandled, at, retries, parts, opensWithFailure }) {
  const isVitest = runner === 'vitest'
  const options = isVitest ? `{ retry: ${retries} }, ` : ''
  const parameters = isVitest ? '{ queue }' : ''
  const lines = parts.map(({ kind, before, after }, index) => {
    // A retry may erase what its own test started, so a test throws on each attempt. Other code does so once.
    const once = kind.endsWith('All') ? '!hasThrown' : 'true'
    const fault = index === at % parts.length ? `if (${once}) { hasThrown = true; ${unhandled} }` : ''
    const body = `{ ${before}; ${fault}; ${after} }`
    if (HOOKS.includes(kind)) return `${kind}(async () => ${body})`
    return `${kind}('test ${index}', ${options}async (${parameters}) => ${body})`
  })
  // It has ended before the exception comes, so it may not expect that.
  const failure = `test.${isVitest ? 'fails' : 'failing'}('opens the queues', (${parameters}) => expect(lazyQueue()).toBe(1))`
  return [
    PRELUDE,
    QUEUE_OF_FILE,
    isVitest ? FIXTURE : `jest.retryTimes(${retries})`,
    opensWithFailure ? failure : '',
    "describe('group', () => {",
    ...lines,
    `test('last', ${options}() => wait(20))`,
    '})',
  ].join('\n')
}

const worksInBrowser = code => !/process\.|background|caught/.test(code)

const UNHANDLED_BY_PLACE = {
  Node: UNHANDLED,
  jsdom: ['', ...UNHANDLED_IN_DOM, 'setTimeout(raise(error), 5)'],
  Chromium: [...UNHANDLED, ...UNHANDLED_IN_DOM].filter(worksInBrowser),
}

/** With `isSound`, the file has no unhandled exception. */
function unhandledFile({ runner, place, isSound }) {
  const sound = fc.constantFrom(...SOUND.filter(code => place !== 'Chromium' || worksInBrowser(code)))
  const kind = fc.constantFrom('test', 'test', 'test', 'test.concurrent', ...HOOKS)
  return fc
    .record({
      unhandled: isSound ? fc.constant('') : fc.constantFrom(...UNHANDLED_BY_PLACE[place]),
      opensWithFailure: fc.boolean(),
      at: fc.nat(11),
      retries: fc.nat(2),
      parts: fc.array(fc.record({ kind, before: sound, after: sound }), { minLength: 1, maxLength: 4 }),
    })
    .map(plan => render(runner, plan))
}

export { unhandledFile }
