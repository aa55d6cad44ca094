import { expect, test } from 'vitest'
import { describeFixtures, hosts } from '../support/harness.js'
import { REPORT_FILES } from '../support/suite.js'

function describeInChromium(name, names, libraries, more) {
  const options = { browser: true, libraries, reporter: { ...REPORT_FILES, summary: false } }
  describeFixtures(name, hosts[0], names, options, more)
}

describeInChromium('listeners that throw', ['listeners', 'reported'])
describeInChromium('React 18', ['react', 'react-render'], 'react18')
describeInChromium('React 19 and Vue', ['react', 'react-render', 'vue'], 'libraries')

describeInChromium('verdicts', ['browser'], undefined, readRun =>
  test('their output', () => {
    const run = readRun()
    expect(run.stderr.split('QuotaError: over quota')).toHaveLength(2)
    expect(run.stderr).toMatch(
      /Thrown: QuotaError: over quota\s+❯ browser\.test\.js:(\d+):[^]*?\[thrown here\] browser\.test\.js:\1:/,
    )
    const verdicts = run.report.tests
      .filter(entry => !entry.name.startsWith('plain'))
      .flatMap(entry => entry.errors)
    expect(verdicts).not.toEqual([])
    expect(verdicts.filter(error => /^ +at .*expect-no-throw/m.test(error.stack))).toEqual([])
  }),
)
