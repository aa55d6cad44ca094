// No setup is greener than a lesser one. The other differences are those of the table in docs/limits.md.
import { describe, expect, test } from 'vitest'
import { setupKeyOf } from '../support/guarded.js'
import { describeTitles, fixtures, hosts } from '../support/harness.js'
import { LIBRARY } from '../support/library.js'
import { REPORT_FILES, Suite } from '../support/suite.js'

const FILES = {
  ...fixtures('every-setup'),
  ...LIBRARY,
  'required.cjs': 'exports.titleOf = post => { try { return post.title } catch {} }',
}

const CRASHES = ['hides a crash', 'hides a crash in a timer', 'hides a crash in a required file']
const FOR_THE_DEBUGGER = ['has a library hide a crash in parameters']
const IN_SMOKE_TESTS = [...CRASHES, ...FOR_THE_DEBUGGER, 'logs an exception', 'answers 500']
const WITH_ALL = [
  ...IN_SMOKE_TESTS,
  'hides an exception',
  'hides what a library throws',
  'hides what a thenable rejects with',
]

/** The programs that are red in each of the three tests. */
async function redWith(host, { command, ...options }) {
  const suite = new Suite(host, FILES, options)
  const { output } = await (command ? suite.runCommand() : suite.test())
  const { tests } = JSON.parse(suite.read(REPORT_FILES.json))
  expect(tests, output).toHaveLength(30)
  const red = tests.filter(({ errors }) => errors.length > 0).map(({ name }) => name.split(' > '))
  return ['smoke test', 'with all', 'no check'].map(
    way => new Set(red.filter(([, one]) => one === way).map(([program]) => program)),
  )
}

describe.each(hosts)('$name', host => {
  const entry = { [setupKeyOf(host)]: [`expect-no-throw/${host.runner}/guard`] }
  const withDebugger = [...CRASHES, ...FOR_THE_DEBUGGER]
  const ofVitest = [
    ['the plugin', { plugin: true }, CRASHES],
    ['the plugin and the guard entry', { plugin: true, config: entry }, withDebugger],
    ['the command and the guard entry', { command: true, guard: true }, withDebugger],
  ]

  // test/runners has the first two with the setup line.
  const results = { ...fixtures('failed-results', 'caught-all', 'smoke-neighbours'), ...LIBRARY }
  const setup = host.major === 4 || host.major === 5 ? { plugin: true } : { guard: true }
  describeTitles('under the guard', results, files => new Suite(host, files, setup).test())

  test.each([
    ['the setup line', {}, []],
    ['the guard entry', { guard: true }, withDebugger],
    ['the command', { command: true }, host.runner === 'jest' ? withDebugger : CRASHES],
    ...(host.runner === 'vitest' ? ofVitest : []),
  ])('%s', async (_, options, withoutCheck) =>
    expect(await redWith(host, options)).toEqual(
      [IN_SMOKE_TESTS, WITH_ALL, withoutCheck].map(list => new Set(list)),
    ),
  )
})
