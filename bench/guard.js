import { readFileSync } from 'node:fs'
import { configFor } from '../test/support/environments.js'
import { tool } from '../test/support/hosts.js'
import { Suite } from '../test/support/suite.js'
import { ratio } from './measure.js'
import { raceSuites } from './race-suites.js'

const FILES = 12
const ROUNDS = 5
const [MEMORY_FILES, TESTS_PER_FILE] = [35, 200]

const source = name => readFileSync(new URL(name, import.meta.url), 'utf8')
const copies = (count, text) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`${n}.test.js`, text]))

function reactSuite(host, guard, setup) {
  const config = {
    ...configFor(host, 'jsdom'),
    [host.runner === 'jest' ? 'setupFilesAfterEnv' : 'setupFiles']: ['./setup.js'],
  }
  const files = { ...copies(FILES, source('react-suite.js')), 'setup.js': setup }
  return new Suite(host, files, { config, guard, reporter: false, libraries: 'libraries' })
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
  const configure = options => `import { configureGuard } from 'ADAPTER'\nconfigureGuard(${options})`
  const suites = {
    plain: reactSuite(host, false, "import { expectNoThrow } from 'ADAPTER'"),
    strays: reactSuite(host, true, configure('{ crashes: false }')),
    crashes: reactSuite(host, true, configure('{}')),
  }
  const times = await raceSuites(suites, ROUNDS)
  const growth = (await heapGrowth(host, true)) - (await heapGrowth(host, false))
  return [
    ['React suite, crashes: false / plain line', ratio(times.strays, times.plain), { atMost: 1.1 }],
    ['React suite, default / plain line', ratio(times.crashes, times.plain), { atMost: 1.5 }],
    ['added heap growth over 5,000 tests, MB', growth / 1e6, { atMost: 1 }],
  ]
}
