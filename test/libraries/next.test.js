// Next.js puts a listener of its own around Jest's, in the process that reads its config.
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { describeTitles, hostNamed } from '../support/harness.js'
import { NEXT_ENV, nextApp } from '../support/next.js'
import { REPORT_FILES, Suite } from '../support/suite.js'
import { entriesOf, unguarded } from '../support/unguarded.js'

const host = hostNamed('next')

describeTitles(
  'next/jest',
  {
    'a.test.js': `import { allowException } from 'ADAPTER'
      const wait = ms => new Promise(resolve => setTimeout(resolve, ms))
      test('pass: an allowed rejection', () => wait(20, allowException('meant'), Promise.reject(new Error('meant'))))
      test('error: a late rejection', () => void wait(20).then(() => Promise.reject(new Error('late'))))
      test('pass: an innocent test', () => wait(100))`,
  },
  files => {
    const reporters = ['default', ['expect-no-throw/jest/reporter', REPORT_FILES]]
    const app = nextApp({ setupFilesAfterEnv: ['expect-no-throw/jest/guard'], reporters })
    return new Suite(host, { ...files, ...app }, { guard: true }).test(
      ['-i', '-c', 'jest.config.cjs'],
      NEXT_ENV,
    )
  },
)

test('the command keeps the setup and the transform of next/jest', async () => {
  const files = {
    ...nextApp({ setupFilesAfterEnv: ['<rootDir>/setup.js'], testEnvironment: 'jsdom' }),
    'page.test.jsx':
      "import Page from './app/page'\ntest('renders', () => expect((<Page />).type({})).toBe(null))",
  }
  const suite = unguarded(host, files)
  rmSync(join(suite.root, 'jest.config.json'))
  const { code, output } = await suite.runCommand(['--update-baseline'], NEXT_ENV)
  expect([code, entriesOf(suite)], output).toEqual([0, ['page.test.jsx: renders']])
  expect(output).toContain(
    "in jest.config.cjs:\n\n  setupFilesAfterEnv: ['<rootDir>/setup.js', 'expect-no-throw/jest/guard']",
  )
})
