// Next.js puts a listener of its own around Jest's, in the process that reads its config.
import { describeTitles, hosts } from '../support/harness.js'
import { NEXT_ENV, nextApp } from '../support/next.js'
import { REPORT_FILES, Suite } from '../support/suite.js'

const host = hosts.find(({ name }) => name === 'next')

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
