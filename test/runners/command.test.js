// The command, from the first try to a baseline that a plain run reads.
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { beforeAll, describe, expect, inject, test } from 'vitest'
import { hosts } from '../support/harness.js'
import { checkout } from '../support/hosts.js'
import { Suite } from '../support/suite.js'
import { APP, BASELINE, crashing, entriesOf, unguarded } from '../support/unguarded.js'

/** The command as npx has it in its cache: beside its dependencies, and out of reach of any runner. */
function commandInCache() {
  const packages = join(mkdtempSync(join(inject('scratch'), 'npx-')), 'node_modules')
  const own = join(packages, 'expect-no-throw')
  cpSync(join(inject('scratch'), 'package'), own, { recursive: true })
  const { bin, dependencies } = JSON.parse(readFileSync(join(own, 'package.json'), 'utf8'))
  for (const name of Object.keys(dependencies)) {
    mkdirSync(dirname(join(packages, name)), { recursive: true })
    symlinkSync(join(checkout, 'node_modules', name), join(packages, name), 'junction')
  }
  return join(own, bin['expect-no-throw'])
}

describe.each(hosts)('$name', host => {
  const isJest = host.runner === 'jest'
  let suite, scratch
  beforeAll(() => {
    suite = unguarded(host, { 'a.test.js': crashing('lists', 'shows') })
    scratch = join(suite.root, '../', `tmp-${host.name}`)
    mkdirSync(scratch, { recursive: true })
  })

  test('it finds what the suite hides, says what to do next, and leaves no file behind', async () => {
    const before = readdirSync(suite.root)
    const { code, output } = await suite.runCommand([], { TMPDIR: scratch })
    expect(code, output).toBe(1)
    const line = isJest
      ? '"setupFilesAfterEnv": ["./setup.js", "expect-no-throw/jest/guard"]'
      : 'plugins: [guard()],'
    expect(output).toMatch(
      /^Total +2 +0 +2 +0$[^]*app\.js:2 \(2 tests\)[^]*^The guard watched 2 of 2 files\.$/m,
    )
    expect(output.split('The guard watched')[1]).toContain(line)
    expect(output).toMatch(/Fix the 2 findings.*\n\n {2}npx expect-no-throw --update-baseline\n$/)
    // Vitest keeps its cache in node_modules.
    expect(readdirSync(suite.root).filter(name => name !== 'node_modules')).toEqual(before)
    expect(readdirSync(scratch).filter(name => name.startsWith('no-throw'))).toEqual([])
  })

  test('it works from outside the project, as npx runs a package that is not installed', async () => {
    const { code, output } = await suite.run(host.node, [commandInCache()], { NO_COLOR: '1' })
    expect([code, output]).toEqual([1, expect.stringMatching(/watched 2 of 2 files[^]*Fix the 2 findings/)])
  })

  test('--update-baseline records the findings, and exits with 0', async () => {
    const { code, output } = await suite.runCommand(['--update-baseline'])
    expect([code, entriesOf(suite)], output).toEqual([
      0,
      ['a.test.js: posts > lists', 'a.test.js: posts > shows'],
    ])
  })

  test('the guard of the config reads it: the same crash in another test is red, and a stale entry is counted', async () => {
    const files = {
      'app.js': `// An edit.\n${APP}`,
      'a.test.js': crashing('lists', 'is new').replace('is sound', 'shows'),
      [BASELINE]: suite.read(BASELINE),
    }
    const { report, output } = await new Suite(host, files, { guard: true }).test()
    expect(report.tests.map(({ kind }) => kind)).toEqual(['pass', 'error', 'pass'])
    expect(output).toContain(
      'The guard watched 1 of 1 file. The baseline holds back 1 finding. 1 of its entries no longer occurs, which npx expect-no-throw --prune-baseline drops.',
    )
  })
})
