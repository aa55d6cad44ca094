import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { expect, inject } from 'vitest'
import { hostNamed } from './hosts.js'
import { Suite } from './suite.js'

export const hosts = inject('hosts').map(name => hostNamed(name, inject('scratch')))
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

/**
 * A fixture's title begins with the result that the test must have: `pass`, `skip`, the verdicts
 * (`fail`, `error`, `usage`, or several joined by +), or `plain fail` and `plain error` without one.
 */
export function expectTitledResults({ report, output }) {
  expect(report?.tests.length, output).toBeGreaterThan(0)
  const wrong = report.tests
    .filter(
      test =>
        !test.name
          .split(' > ')
          .at(-1)
          .startsWith(`${resultOf(test)}:`) || !saysItsWords(test),
    )
    .map(
      test =>
        `${test.file} > ${test.name} → ${resultOf(test)} ${test.errors.map(error => error.message).join(' | ')}`,
    )
  expect(wrong).toEqual([])
}

export async function expectFixturesToHold(host, names, { args, ...options } = {}) {
  const run = await new Suite(host, fixtures(...names), options).test(args)
  expectTitledResults(run)
  return run
}

/** Runs the fixtures of the checks that need no DOM. However hostile an exception is, the output stays short. */
export async function expectEveryVerdict(host, options) {
  const names = ['family', 'contracts', 'hostile', 'forgotten', 'background', 'exit', 'mocks', 'caught']
  if (host.runner === 'vitest') names.push('vitest-only')
  const { report, output } = await expectFixturesToHold(host, names, options)
  for (const { errors } of report.tests)
    for (const { stack } of errors) expect(stack.length).toBeLessThan(20_000)
  expect(output.length).toBeLessThan(500_000)
}
