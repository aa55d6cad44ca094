// A check that nobody awaits, or under the guard an exception that nobody hears, in every place and
// beside every kind of neighbour: each file must be red, and no innocent test.
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { fixtures, hosts } from '../support/harness.js'
import { Suite } from '../support/suite.js'

const SEED = 2026
const inAll = () => true
const inVitest = host => host.runner === 'vitest'
const withAround = host => inVitest(host) && host.major >= 4

// `FORGET` stands for the check. A test that makes it is called `guilty`.
const PLACES = [
  ['test("guilty", () => { FORGET })', inAll],
  ['test.concurrent("guilty", async () => { await wait(5); FORGET })', inAll],
  ['describe("group", () => { test.concurrent("guilty", async () => { FORGET }) })', inAll],
  ['test.concurrent("twin", async () => { FORGET }); test.concurrent("twin", () => wait(9))', inAll],
  ['FORGET', inAll],
  ['beforeAll(() => { FORGET })', inAll],
  ['afterAll(() => { FORGET })', inAll],
  ['describe("group", () => { afterAll(() => { FORGET }); test("innocent", () => {}) })', inAll],
  ['describe("group", () => { beforeEach(() => { FORGET }); test("guilty", () => {}) })', inAll],
  ['describe("group", () => { afterEach(() => { FORGET }); test("guilty", () => {}) })', inAll],
  ['beforeAll(() => () => { FORGET })', inVitest],
  ['describe("group", () => { beforeEach(() => () => { FORGET }); test("guilty", () => {}) })', inVitest],
  ['test.concurrent("guilty", async ({ expect }) => { await wait(5); FORGET })', inVitest],
  ['test("guilty", ({ skip }) => { FORGET; skip() })', inVitest],
  ['test("guilty", ({ onTestFinished }) => { onTestFinished(() => { FORGET }) })', inVitest],
  ['test.extend({ db: async ({}, use) => { await use(1); FORGET } })("guilty", ({ db }) => {})', inVitest],
  [
    'describe.concurrent("group", () => { beforeAll(async () => { await wait(5); FORGET }); test("innocent", () => {}) })',
    inVitest,
  ],
  [
    'describe("group", () => { aroundEach(async run => { await run(); FORGET }); test("guilty", () => {}) })',
    withAround,
  ],
  ['aroundAll(async run => { await run(); FORGET })', withAround],
]
const NEIGHBOURS = [
  ['test("innocent", () => wait(10))', inAll],
  ['test.concurrent("innocent", () => wait(30))', inAll],
  ['test.concurrent.failing("innocent", async () => { await wait(30); null.x })', host => !inVitest(host)],
  [
    'test.concurrent("innocent", { retry: 1 }, async ({ expect }) => { await wait(30); expect(1).toBe(1) })',
    inVitest,
  ],
  ['test.concurrent("innocent", { fails: true }, async () => { await wait(30); null.x })', inVitest],
  ['test.concurrent("innocent", async ({ skip }) => { await wait(30); skip() })', inVitest],
]
const CHECKS = [
  'expect(FN).toNotThrow()',
  'expect(FN()).toNotReject()',
  'expectNoThrow(FN).finally(() => {})',
]
const ROUTES = [
  'FN()',
  'setTimeout(raise(new Error(TEXT)), MS)',
  'process.nextTick(raise(new Error(TEXT)))',
  'wait(MS).then(() => expect(TEXT).toBe(1))',
  'wait(MS).then(() => process.exit(TEXT))',
  'wait(MS).then(quietly(() => undefined[TEXT]))',
  'wait(MS).then(() => void expect(FN).toNotThrow())',
]
// The guard always knows the test, and only one that skips itself cannot be red.
const isTests = place => place.includes('"guilty"') && !place.includes('skip()')
const SETTINGS = {
  vitest: [
    { sequence: { hooks: 'list' }, pool: 'threads' },
    { sequence: { hooks: 'parallel' }, isolate: false, fileParallelism: false, setupFiles: ['./setup.js'] },
  ],
  jest: [{ maxWorkers: 1 }, { maxConcurrency: 1, randomize: true, seed: SEED }],
}

function filesFor(host, seed, guard) {
  const sourcesOf = list => list.filter(([, applies]) => applies(host)).map(([source]) => source)
  // Work that no test started counts for the running test, which the guard's own fixture shows.
  const places = guard
    ? sourcesOf(PLACES)
        .filter(place => /guilty|twin/.test(place) && !/around/.test(place))
        .flatMap(place => [place, place])
    : sourcesOf(PLACES)
  const neighbours = fc.array(fc.constantFrom(...sourcesOf(NEIGHBOURS)), { minLength: 1, maxLength: 2 })
  const surroundings = fc.tuple(
    neighbours,
    neighbours,
    fc.constantFrom(...(guard ? [...ROUTES, ...CHECKS] : CHECKS)),
    fc.constantFrom(0, 15, guard ? 35 : 70),
  )
  return fc
    .sample(surroundings, { seed, numRuns: places.length })
    .map(([before, after, check, ms], index) => [
      `${index}.test.js`,
      [
        "import { expectNoThrow } from 'ADAPTER'\nimport { quietly, raise, rejectAfter, wait } from './helpers.js'",
        ...before,
        places[index].replace(
          'FORGET',
          check
            .replace('FN', 'rejectAfter(MS, TEXT)')
            .replaceAll('MS', ms)
            .replace('TEXT', `'lost in ${index}'`),
        ),
        ...after,
      ].join('\n'),
    ])
}

describe.each(hosts)('$name', host => {
  test.each(
    SETTINGS[host.runner].flatMap((config, index) => [false, true].map(guard => [config, guard, index])),
  )('with %j, guarded: %s', async (config, guard, index) => {
    const files = filesFor(host, SEED + index, guard)
    const sources = { ...fixtures(), ...Object.fromEntries(files), 'setup.js': "import 'ADAPTER'" }
    const { code, report, output } = await new Suite(host, sources, { config, guard }).test()
    expect(code, output).toBe(1)
    for (const [index, [file, source]] of files.entries()) {
      const red = report.tests.filter(entry => entry.file === file && entry.errors.length > 0)
      const names = red.map(entry => entry.name.split(' > ').at(-1))
      const holder =
        guard && isTests(source.split('\n').find(line => line.includes('lost in')))
          ? /^guilty/
          : /^guilty|^twin|outside any test/
      expect.soft(names, source).toEqual([expect.stringMatching(holder)])
      expect.soft(JSON.stringify(red), source).toContain(`lost in ${index}`)
    }
  })
})

test.each(hosts.filter(host => !inVitest(host)))(
  '$name: tests of one title keep their verdicts apart',
  async host => {
    const source = `test.concurrent('twin', async () => { expect(Promise.reject(1)).toNotReject() })
    test.concurrent('twin', async () => { await expect(async () => {}).toNotThrow() })`
    const { report } = await new Suite(host, { 'a.test.js': source }).test()
    // Jest 29 knows a concurrent test only by its name, so there the file gets the verdict.
    expect(report.tests.map(entry => entry.kind)).toEqual(
      host.major === 29 ? ['pass', 'pass', 'error'] : ['fail', 'pass'],
    )
  },
)
