import { join } from 'node:path'
import { expect, test } from 'vitest'
import { configsOf } from '../support/docs.js'
import { hostNamed } from '../support/harness.js'
import { tool } from '../support/hosts.js'
import { Project } from '../support/project.js'

const { folder } = hostNamed('eslint9')

// Vitest's lint plugin asks for Node 22.
async function lint(project, ...args) {
  const { stdout } = await project.run(tool('node/bin/node'), [
    join(folder, 'node_modules/eslint/bin/eslint.js'),
    '--format=json',
    ...args,
    'a.test.js',
  ])
  return JSON.parse(stdout)[0]
    .messages.map(({ line, ruleId }) => `${line} ${ruleId}`)
    .sort()
}

test('the documented settings make the Jest and Vitest plugins accept our forms', async () => {
  const configs = configsOf('docs/migration.md')
  const project = new Project(folder, {
    ...configs,
    'defaults.config.mjs': configs['plugins.config.mjs'].replaceAll(/\['error', .*\]$/gm, "'error'"),
    'a.test.js': `test('1', () => { expect(save).toNotThrow(A, { exact: true }) })
      test('2', async () => { await expect(save).toNotThrowExcept(A); await expect(upload()).toNotReject(A) })
      test('3', () => { expectNoThrow(save) })
      test('4', async () => { expect(upload()).toNotReject() })`,
  })
  expect(await lint(project, '--config=defaults.config.mjs')).toEqual([
    '3 jest/expect-expect',
    '3 vitest/expect-expect',
  ])
  expect(await lint(project, '--config=plugins.config.mjs')).toEqual([
    '4 jest/valid-expect',
    '4 vitest/valid-expect',
  ])
})
