import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { beforeAll, describe, expect, inject, test } from 'vitest'
import { hostIn } from './hosts.js'
import { Suite } from './suite.js'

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

const VERDICTS = { NoThrowAssertionError: 'fail', UnexpectedThrowError: 'error', NoThrowUsageError: 'usage' }

function resultOf({ kind, errors }) {
  if (errors.length === 0) return kind
  const verdicts = errors.map(error => VERDICTS[error.name])
  return verdicts.some(Boolean) ? verdicts.map(verdict => verdict ?? 'other').join('+') : `plain ${kind}`
}

/** With `says "text"` in its title, a test's errors must hold that text. */
const saysItsWords = ({ name, errors }) =>
  errors
    .map(error => error.stack)
    .join()
    .includes(/says "(.*)"/.exec(name)?.[1] ?? '')

const titleOf = ({ name }) => name.split(' > ').at(-1)

/**
 * A fixture's title begins with the result that the test must have: `pass`, `skip`, the verdicts
 * (`fail`, `error`, `usage`, or several joined by +), or `plain fail` and `plain error` without one.
 */
function expectResults(entries) {
  const wrong = entries
    .filter(entry => !titleOf(entry).startsWith(`${resultOf(entry)}:`) || !saysItsWords(entry))
    .map(
      entry =>
        `${entry.file} > ${entry.name} → ${resultOf(entry)} ${entry.errors.map(error => error.message).join(' | ')}`,
    )
  expect(wrong).toEqual([])
}

export function expectTitledResults({ report, output }) {
  expect(report?.tests.length, output).toBeGreaterThan(0)
  expectResults(report.tests)
}

/** The titles that stand in `source`, each with a pattern for the titles that `test.each` or a template makes of it. */
function titlesIn(source) {
  const literals = source.matchAll(
    /(['"`])((?:pass|skip|fail|error|usage|plain|other)[a-z +]*: .*?)(?<!\\)\1/g,
  )
  const escaped = text => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
  return [...new Set([...literals].map(([, , title]) => title.replace(/\\(['"\\])/g, '$1')))].map(title => [
    title,
    new RegExp(
      `^${title
        .split(/%[sijo#]|\$\{.*?\}|\$\w+/)
        .map(escaped)
        .join('[^]*')}$`,
    ),
  ])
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
        if (entries.length === 0) skip('The fixture leaves this test out here.')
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
