import { join } from 'node:path'
import { expect, test } from 'vitest'
import { configsOf } from '../support/docs.js'
import { hostNamed, hosts } from '../support/harness.js'
import { packagesOf, tool } from '../support/hosts.js'
import { Project } from '../support/project.js'
import { Suite } from '../support/suite.js'

const recipes = configsOf('docs/setup.md')
const { folder } = hostNamed('runtimes')
const bin = name => join(packagesOf('runtimes'), '.bin', name)

// Each test prints the name of what its check throws, and then throws it on.
const testsWith = check => `
const show = (title, run) => test(title, async () => {
  try { await run() } catch (error) { console.log('<' + title + ' ' + error.name + '>'); throw error }
  console.log('<' + title + ' passes>')
})
show('returns', () => ${check('() => {}', 'TypeError')})
show('named', () => ${check('() => null.x', 'TypeError')})
show('other', () => ${check('async () => null.x', 'RangeError')})
show('background', () => ${check('() => void Promise.reject(1)', 'undefined, { background: true }')})`
const matcher = (fn, rest) => `expect(${fn}).toNotThrow(${rest})`

test.each([
  ['bun.test.mjs', "import { test } from 'bun:test'", [bin('bun'), 'test'], 'NoThrowUsageError'],
  [
    'playwright.test.mjs',
    "import { test } from '@playwright/test'",
    [tool('node/bin/node'), bin('playwright'), 'test'],
  ],
  ['rstest.test.mjs', "import { test } from '@rstest/core'", [tool('node/bin/node'), bin('rstest'), 'run']],
  ['node.test.mjs', '', [process.execPath, '--test']],
])(
  'the recipe %s gives right verdicts',
  async (file, header, [command, ...args], background = 'NoThrowAssertionError') => {
    const check = file === 'node.test.mjs' ? (fn, rest) => `expectNoThrow(${fn}, ${rest})` : matcher
    const project = new Project(folder, { [file]: `${header}\n${recipes[file]}${testsWith(check)}` })
    const { code, output } = await project.run(command, args, { NO_COLOR: '1', DO_NOT_TRACK: '1' })
    expect([...new Set(output.match(/<\w+ \w+>/g))].sort(), output).toEqual([
      `<background ${background}>`,
      '<named NoThrowAssertionError>',
      '<other UnexpectedThrowError>',
      '<returns passes>',
    ])
    expect(output).toMatch(/Thrown: +TypeError/)
    expect(code).toBe(1)
  },
)

test.each(hosts)('the recipe for projects works in $name', async host => {
  const source = `${host.runner === 'vitest' ? "import { expect, test } from 'vitest'" : ''}
    test('a', () => expect(() => {}).toNotThrow())`
  const suite = new Suite(host, { 'packages/api/a.test.js': source, 'packages/web/a.test.js': source })
  const config = host.runner === 'vitest' ? 'vitest.config.mjs' : 'jest.config.mjs'
  suite.write({ [config]: recipes[config] })
  const { code, output } = await suite.test([`--config=${config}`])
  expect([code, output]).toEqual([0, expect.stringMatching(/Tests:? +2 passed/)])
})
