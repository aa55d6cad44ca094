import fc from 'fast-check'
import { expect } from 'vitest'
import { fixtures } from './harness.js'
import { Suite } from './suite.js'
import { unhandledFile } from './unhandled-files.js'

const SEED = Number(process.env.SEED ?? 1)
export const FILES = Number(process.env.FILES ?? 60)

// Jest would die of an unhandled exception that comes between two files, and Vitest would lose it.
const LAST_HOOK = 'afterAll(() => wait(60))'
const UNHANDLED = `import fs from 'node:fs'
  export default class {
    onTestRunEnd(_, errors) {
      fs.writeFileSync('unhandled.json', JSON.stringify(errors.map(error => error.VITEST_TEST_PATH.split('/').at(-1))))
    }
  }`

async function redFiles(host, files, { config, ...options }) {
  const reporters = [[`expect-no-throw/${host.runner}/reporter`, { json: 'out/kinds.json', summary: false }]]
  if (host.runner === 'vitest') reporters.push('./unhandled.mjs')
  const all = { ...fixtures(), ...files, 'unhandled.mjs': UNHANDLED }
  const suite = new Suite(host, all, { config: { ...config, reporters }, ...options })
  const { report, output } = await suite.test()
  expect(new Set(report.tests.map(({ file }) => file).filter(Boolean)).size, output).toBe(
    Object.keys(files).length,
  )
  const red = report.tests.filter(({ kind }) => kind === 'fail' || kind === 'error').map(({ file }) => file)
  return new Set([...red, ...JSON.parse(suite.read('unhandled.json') ?? '[]')].filter(Boolean))
}

/** Runs generated files with the plain setup line, and then in each of the `guarded` ways. */
export async function expectGuardOnlyAdds(host, { count, place, options, guarded }) {
  const sample = (numRuns, isSound) =>
    fc.sample(unhandledFile({ runner: host.runner, place, isSound }), { seed: SEED, numRuns, unbiased: true })
  // Chance alone gives a small run no sound file.
  const sources = [...sample(count - 2, false), ...sample(2, true)]
  const files = Object.fromEntries(sources.map((source, n) => [`${n}.test.js`, `${source}\n${LAST_HOOK}`]))
  const plain = await redFiles(host, files, options)
  // The comparison would say little if all files were red, or none.
  expect(plain.size).toBeGreaterThan(count / 4)
  for (const way of guarded) {
    const red = await redFiles(host, files, { ...options, ...way })
    expect([...plain].filter(file => !red.has(file)).map(file => files[file])).toEqual([])
    expect(red.size).toBeLessThan(count)
  }
}
