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

const VERDICTS = { NoThrowAssertionError: 'fail', UnexpectedThrowError: 'error', NoThrowUsageError: 'misuse' }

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
 * (`fail`, `error`, `misuse`, or several joined by +), or `plain fail` and `plain error` without one.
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

/** The config for `jsdom` or `happy-dom`. */
export function configFor(host, dom) {
  if (host.runner === 'vitest') return { environment: dom }
  return {
    testEnvironment: dom === 'happy-dom' ? '@happy-dom/jest-environment' : dom,
    testEnvironmentOptions: { customExportConditions: ['node'] },
  }
}

export async function expectFixturesToHold(host, names, { args, ...options } = {}) {
  const run = await new Suite(host, fixtures(...names), options).test(args)
  expectTitledResults(run)
  return run
}
