import { configFor } from '../test/support/environments.js'
import { tool } from '../test/support/hosts.js'
import { Suite } from '../test/support/suite.js'
import { copies, source } from './files.js'
import { median, ratios } from './measure.js'
import { fillCaches, raceSuites, usageOf } from './race-suites.js'

const ROUNDS = 3
const [MEMORY_FILES, TESTS_PER_FILE] = [35, 200]
const NODES = { 'Node 20': process.execPath, 'Node 24': tool('node/bin/node') }

const AWAITS = `test('awaits', async () => {
  const next = async count => count + 1
  let count = 0
  while (count < 300_000) count = await next(count)
  expect(count).toBe(300_000)
}, 100_000)`
const SUITES = {
  React: {
    runner: 'jest',
    libraries: 'libraries',
    config: host => configFor(host, 'jsdom'),
    files: copies(8, source('react-suite.js')),
  },
  // The plugin's part has this suite and the React suite in Vitest.
  disk: {
    runner: 'jest',
    files: copies(4, source('disk-suite.js')),
    rounds: 9,
    // Each look for a file takes two messages to the debugger, and those alone can use up the target.
    cpuTarget: () => ({ atMost: 2, failsAbove: 2.6 }),
  },
  awaits: { files: copies(1, AWAITS), cpuTarget: () => ({ atMost: 2.5 }) },
  server: {
    runner: 'jest',
    libraries: 'server',
    config: () => ({ transform: {} }),
    isTransformed: false,
    files: copies(30, source('server-suite.js')),
    cpuTarget: nodeName => (nodeName === 'Node 24' ? { atMost: 2 } : undefined),
    memoryTarget: 1.25,
    tenTimesTheFiles: copies(300, source('server-suite.js')),
  },
}

/** Without `options`, the suite runs without the package. */
function suiteOf(host, { files, libraries, config }, options) {
  const setup = options ? `import { configureGuard } from 'ADAPTER'\nconfigureGuard(${options})` : ''
  const setupKey = host.runner === 'jest' ? 'setupFilesAfterEnv' : 'setupFiles'
  const all = { ...config?.(host), maxWorkers: 1, [setupKey]: ['./setup.js'] }
  return new Suite(
    host,
    { ...files, 'setup.js': setup },
    { config: all, guard: true, reporter: false, libraries },
  )
}

/** Returns the rows, and the peak memory under the guard. */
async function costOf(host, plan, nodeName) {
  const suites = {
    none: suiteOf(host, plan),
    // Without the debugger, the two releases of Node differ little.
    ...(nodeName === 'Node 24' && { withoutCrashes: suiteOf(host, plan, '{ crashes: false }') }),
    crashes: suiteOf(host, plan, '{}'),
  }
  if (plan.isTransformed !== false) await fillCaches(suites)
  const { none, withoutCrashes, crashes } = await raceSuites(suites, plan.rounds ?? ROUNDS)
  const rows = [
    ['CPU', ratios(crashes.cpu, none.cpu), plan.cpuTarget?.(nodeName)],
    ...(withoutCrashes ? [['CPU, crashes: false', ratios(withoutCrashes.cpu, none.cpu)]] : []),
    ['peak memory', ratios(crashes.memory, none.memory), { atMost: plan.memoryTarget }],
  ]
  return { rows, peak: median(crashes.memory) }
}

async function rowsOf(host, name) {
  const plan = SUITES[name]
  const costs = []
  for (const [label, node] of Object.entries(NODES))
    costs.push({ label, node, ...(await costOf({ ...host, node }, plan, label)) })
  // These runs are long and not timed, so they go side by side.
  const addLongRun = async ({ node, rows, peak }) => {
    const long = await usageOf(suiteOf({ ...host, node }, { ...plan, files: plan.tenTimesTheFiles }, '{}'))
    rows.push(['peak memory, 300 files / 30', long.memory / peak, { atMost: 1.25 }])
  }
  if (plan.tenTimesTheFiles) await Promise.all(costs.map(addLongRun))
  return costs.flatMap(({ label, rows }) =>
    rows.map(([what, ...rest]) => [`${name}, ${label}: ${what}`, ...rest]),
  )
}

/** How far the collected heap of one worker grows over 25 files. On Node 20, V8's debugger itself keeps files alive. */
async function heapGrowth(host, guard) {
  const tests = `import fs from 'node:fs'
    import { heapAfterCollection } from './measure.js'
    for (let n = 0; n < ${TESTS_PER_FILE}; n++) test('waits ' + n, () => new Promise(resolve => setImmediate(resolve)))
    afterAll(() => fs.appendFileSync('heap.txt', heapAfterCollection() + '\\n'))`
  const config = host.runner === 'jest' ? { maxWorkers: 1 } : { isolate: false, fileParallelism: false }
  const files = { ...copies(MEMORY_FILES, tests), 'measure.js': source('measure.js') }
  const suite = new Suite({ ...host, node: tool('node/bin/node') }, files, { config, guard, reporter: false })
  const { code, output } = await suite.test()
  if (code !== 0) throw new Error(output)
  const heaps = suite.read('heap.txt').trim().split('\n').map(Number)
  // A file that has just ended may not have been collected yet.
  return Math.min(...heaps.slice(-5)) - Math.min(...heaps.slice(5, 10))
}

export async function guard(host) {
  const rows = []
  for (const [name, { runner = host.runner }] of Object.entries(SUITES))
    if (runner === host.runner) rows.push(...(await rowsOf(host, name)))
  const growth = (await heapGrowth(host, true)) - (await heapGrowth(host, false))
  return [...rows, ['added heap growth over 5,000 tests, MB', growth / 1e6, { atMost: 1 }]]
}
