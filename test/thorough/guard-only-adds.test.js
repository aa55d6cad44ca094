// Whatever is red with the plain setup line is red under the guard.
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { configFor } from '../support/environments.js'
import { fixtures, hosts } from '../support/harness.js'
import { unhandledFile } from '../support/unhandled-files.js'
import { Suite } from '../support/suite.js'

const SEED = Number(process.env.SEED ?? 1)
const FILES = Number(process.env.FILES ?? 60)
const IN_DOM = FILES / 3

// Jest would die of an unhandled exception that comes between two files, and Vitest would lose it.
const LAST_HOOK = 'afterAll(() => wait(60))'
const UNHANDLED = `import fs from 'node:fs'
  export default class {
    onTestRunEnd(_, errors) {
      fs.writeFileSync('unhandled.json', JSON.stringify(errors.map(error => error.VITEST_TEST_PATH.split('/').at(-1))))
    }
  }`

async function redFiles(host, files, config, guard) {
  const reporters = [[`expect-no-throw/${host.runner}/reporter`, { json: 'out/kinds.json', summary: false }]]
  if (host.runner === 'vitest') reporters.push('./unhandled.mjs')
  const all = { ...fixtures(), ...files, 'unhandled.mjs': UNHANDLED }
  const suite = new Suite(host, all, { config: { ...config, reporters }, guard })
  const { report, output } = await suite.test()
  expect(new Set(report.tests.map(({ file }) => file).filter(Boolean)).size, output).toBe(
    Object.keys(files).length,
  )
  const red = report.tests.filter(({ kind }) => kind === 'fail' || kind === 'error').map(({ file }) => file)
  return new Set([...red, ...JSON.parse(suite.read('unhandled.json') ?? '[]')].filter(Boolean))
}

describe.each(hosts)('$name', host => {
  test.each([
    ['Node', FILES],
    ['jsdom', IN_DOM],
  ])('generated files in %s', async (place, count) => {
    const hasDom = place === 'jsdom'
    const sources = fc.sample(unhandledFile({ runner: host.runner, hasDom }), {
      seed: SEED,
      numRuns: count,
      unbiased: true,
    })
    const files = Object.fromEntries(sources.map((source, n) => [`${n}.test.js`, `${source}\n${LAST_HOOK}`]))
    const config = {
      ...(hasDom && configFor(host, 'jsdom')),
      ...(host.runner === 'vitest' && { pool: 'vmThreads' }),
    }

    const plain = await redFiles(host, files, config, false)
    const guarded = await redFiles(host, files, config, true)
    expect([...plain].filter(file => !guarded.has(file)).map(file => files[file])).toEqual([])
    // The comparison would say little if all files were red, or none.
    expect(plain.size).toBeGreaterThan(count / 4)
    expect(guarded.size).toBeLessThan(count)
  })
})
