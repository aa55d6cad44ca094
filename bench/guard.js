import { readFileSync } from 'node:fs'
import { configFor } from '../test/support/environments.js'
import { tool } from '../test/support/hosts.js'
import { Suite } from '../test/support/suite.js'
import { ratio } from './measure.js'
import { raceSuites, usageOf } from './race-suites.js'

const [MEMORY_FILES, TESTS_PER_FILE] = [35, 200]
const NODES = { 'Node 20': process.execPath, 'Node 24': tool('node/bin/node') }

const source = name => readFileSync(new URL(name, import.meta.url), 'utf8')
const copies = (count, text) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`${n}.test.js`, text]))

const AWAITS = `test('awaits', async () => {
  const next = async count => count + 1
  let count = 0
  while (count < 300_000) count = await next(count)
  expect(count).toBe(300_000)
}, 100_000)`
const SERVER = {
  libraries: 'server',
  config: () => ({ transform: {} }),
  files: copies(30, source('server-suite.js')),
}
const SUITES = {
  React: {
    libraries: 'libraries',
    config: host => configFor(host, 'jsdom'),
    files: copies(8, source('react-suite.js')),
    rounds: 3,
  },
  awaits: { files: copies(1, AWAITS), rounds: 5, cpuTarget: () => 2.5 },
  server: {
    ...SERVER,
    rounds: 1,
    runner: 'jest',
    cpuTarget: node => (node === 'Node 24' ? 2 : undefined),
    memoryTarget: 1.25,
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

async function costOf(host, name, node) {
  const plan = SUITES[name]
  const variants = { none: undefined, strays: '{ crashes: false }', crashes: '{}' }
  const suites = Object.entries(variants).map(([key, options]) => [key, suiteOf(host, plan, options)])
  const { none, strays, crashes } = await raceSuites(
    Object.fromEntries(suites),
    plan.rounds,
    name === 'server' ? false : undefined,
  )
  const rows = [
    ['CPU, crashes: false', ratio(strays.cpu, none.cpu)],
    ['CPU', ratio(crashes.cpu, none.cpu), { atMost: plan.cpuTarget?.(node) }],
    ['peak memory', ratio(crashes.memory, none.memory), { atMost: plan.memoryTarget }],
  ]
  if (name === 'server') {
    const long = await usageOf(
      suiteOf(host, { ...plan, files: copies(300, source('server-suite.js')) }, '{}'),
    )
    rows.push(['peak memory, 300 files / 30', long.memory / crashes.memory[0], { atMost: 1.25 }])
  }
  return rows.map(([label, ...rest]) => [`${name}, ${node}: ${label}`, ...rest])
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
    for (const [label, node] of runner === host.runner ? Object.entries(NODES) : [])
      rows.push(...(await costOf({ ...host, node }, name, label)))
  const growth = (await heapGrowth(host, true)) - (await heapGrowth(host, false))
  return [...rows, ['added heap growth over 5,000 tests, MB', growth / 1e6, { atMost: 1 }]]
}
