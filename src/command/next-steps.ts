// What the command says after the summary.
import { OUTSIDE_ANY_TEST } from '../baseline/entry'
import { counted } from '../report/guard-line'
import { configLines, withLines } from './config-lines'
import { packageFolderOf, testScriptOf } from './find-runner'
import type { ConfigFacts, RunRecord } from './messages'
import { settingsIn } from './test-script'
import type { Request, RunnerName } from './usage'

const USUAL_OBSTACLES = {
  jest: "It needs Jest's default `runner` and `testRunner`.",
  vitest: "Look for a plugin or a pool that replaces the project's setupFiles.",
}

const quoted = (arg: string): string => (/^[\w@%+=:,./-]+$/.test(arg) ? arg : JSON.stringify(arg))

function commandLine({ strict, runner, baseline, runnerArgs }: Request, moreArgs: string[] = []): string {
  const given = runnerArgs.map(quoted)
  const ofRunner = moreArgs.every(arg => given.includes(arg)) ? given : [...moreArgs, ...given]
  return [
    'npx expect-no-throw',
    ...(strict ? ['--strict'] : []),
    ...(runner ? ['--runner', runner] : []),
    ...(baseline ? [`--${baseline}-baseline`] : []),
    ...(ofRunner.length > 0 ? ['--', ...ofRunner] : []),
  ].join(' ')
}

function onFindings(count: number, request: Request): string {
  return withLines(
    `Fix the ${counted(count, 'finding')}, or record ${count === 1 ? 'it' : 'them'} in a baseline, so that only new ones turn a test red:`,
    commandLine({ ...request, baseline: 'update' }),
  )
}

/** For a run in which no file has loaded. */
export function onTestScript(runner: RunnerName, request: Request): string[] {
  const script = testScriptOf(process.cwd())
  const settings = script && settingsIn(script, runner)
  if (!settings) return []
  return [
    withLines('The command does not run the "test" script, which sets variables or flags:', script),
    withLines('Try it with those:', [...settings.variables, commandLine(request, settings.args)].join(' ')),
  ]
}

/** For a run in which files have run, and the guard has watched none. */
export function onUnwatchedRun(
  runner: RunnerName,
  request: Request,
  { runs, obstacles }: RunRecord,
): string[] {
  const start = 'So this run says nothing about lost exceptions.'
  const hasLoaded = runs.some(({ tests }) => tests.some(({ name }) => name !== OUTSIDE_ANY_TEST))
  if (!hasLoaded)
    return [`${start} No file has loaded, and the errors above say why.`, ...onTestScript(runner, request)]
  return [[start, ...(obstacles.length > 0 ? obstacles : [USUAL_OBSTACLES[runner]])].join(' ')]
}

export function nextSteps(
  runner: RunnerName,
  request: Request,
  facts: ConfigFacts | undefined,
  { runs, root }: RunRecord,
): string[] {
  const findings = runs.reduce((sum, { outcome }) => sum + (outcome?.reported ?? 0), 0)
  const steps = facts ? configLines(runner, facts, request.strict) : []
  if (steps.length > 0 && !packageFolderOf('expect-no-throw', root))
    steps.unshift('Install expect-no-throw as a dev dependency.')
  if (findings > 0) steps.push(onFindings(findings, request))
  return steps
}
