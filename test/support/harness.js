import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { beforeAll, describe, expect, inject, test } from 'vitest'
import { hostIn } from './hosts.js'
import { Suite } from './suite.js'
import { mayBeLeftOut, mismatchOf, titleOf, titlesIn } from './titles.js'

export const hostNamed = name => hostIn(inject('scratch'), name)
export const hosts = inject('hosts').map(hostNamed)
export const hostsOf = runner => hosts.filter(host => host.runner === runner)

const { resolve } = createRequire(import.meta.url)
export const BABEL_TYPESCRIPT = {
  presets: [resolve('@babel/preset-typescript'), resolve('@babel/preset-react')],
  plugins: [resolve('@babel/plugin-transform-modules-commonjs')],
}

export const fixture = name => readFileSync(new URL(`../fixtures/${name}.js`, import.meta.url), 'utf8')

/** The named fixtures as test files, beside the helpers that they import. */
export const fixtures = (...names) => ({
  'helpers.js': fixture('helpers'),
  ...Object.fromEntries(names.map(name => [`${name}.test.js`, fixture(name)])),
})

function expectResults(entries) {
  const wrong = entries.filter(mismatchOf).map(entry => {
    const messages = entry.errors.map(error => error.message).join(' | ')
    return `${entry.file} > ${entry.name} ${mismatchOf(entry)}: ${messages}`
  })
  expect(wrong).toEqual([])
}

export function expectTitledResults({ report, output }) {
  expect(report?.tests.length, output).toBeGreaterThan(0)
  expectResults(report.tests)
}

/**
 * Reports each title in `files` as a test of its own. They share the one run that `start` makes of those files.
 * `more` may add tests, and gets a reader of that run.
 */
export function describeTitles(name, files, start, more) {
  describe(name, () => {
    let run
    beforeAll(async () => {
      run = await start(files)
      expect(run.report?.tests.length, run.output).toBeGreaterThan(0)
    })

    const titles = Object.entries(files)
      .filter(([file]) => /\.(?:test|stories)\./.test(file))
      .flatMap(([file, source]) => titlesIn(source).map(([title, pattern]) => ({ file, title, pattern })))
    const isOf = ({ file, pattern }, entry) => entry.file === file && pattern.test(titleOf(entry))
    for (const one of titles) {
      test(`${one.file} > ${one.title}`, ({ skip }) => {
        const entries = run.report.tests.filter(entry => isOf(one, entry))
        skip(entries.length === 0 && mayBeLeftOut(one.title), 'The fixture leaves this test out here.')
        expect(entries, 'The test has not run.').not.toEqual([])
        expectResults(entries)
      })
    }
    test('titles that are made at run time hold too, and nothing is red outside a test', () =>
      expectResults(run.report.tests.filter(entry => !titles.some(one => isOf(one, entry)))))
    more?.(() => run)
  })
}

export function describeFixtures(name, host, names, { args, ...options } = {}, more) {
  describeTitles(name, fixtures(...names), files => new Suite(host, files, options).test(args), more)
}

/** Runs the fixtures of the checks that need no DOM. */
export function describeEveryVerdict(name, host, options) {
  const names = [
    'family',
    'contracts',
    'hostile',
    'forgotten',
    'background',
    'exit',
    'mocks',
    'caught',
    'smoke',
  ]
  if (host.runner === 'vitest') names.push('vitest-only')
  describeFixtures(name, host, names, options, run =>
    test('however hostile an exception is, the output stays short', () => {
      for (const { errors } of run().report.tests)
        for (const { stack } of errors) expect(stack.length).toBeLessThan(20_000)
      expect(run().output.length).toBeLessThan(500_000)
    }),
  )
}
