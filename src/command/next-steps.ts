// What the command says after the summary.
import { shortPath } from '../core/base/node'
import { counted } from '../report/guard-line'
import { packageFolderOf } from './find-runner'
import type { ConfigFacts, RunRecord } from './messages'
import type { Request, RunnerName } from './usage'

const JEST_GUARD = 'expect-no-throw/jest/guard'

const withLines = (sentence: string, ...lines: string[]): string =>
  [sentence, '', ...lines.map(line => line && `  ${line}`)].join('\n')

function forVitest({ path }: ConfigFacts, strict: boolean): string {
  const importLine = "import guard from 'expect-no-throw/vitest/plugin'"
  const call = strict ? 'guard({ strict: true })' : 'guard()'
  return path
    ? withLines(
        `To keep the guard on, import it in ${shortPath(path)} and add it to the plugins there:`,
        importLine,
        `plugins: [${call}],`,
      )
    : withLines(
        'To keep the guard on, put this in a new vitest.config.mjs:',
        importLine,
        `export default { plugins: [${call}] }`,
      )
}

function forJest(
  { path = 'package.json', setupFiles = [], hasProjects }: ConfigFacts,
  strict: boolean,
): string {
  const quote = path.endsWith('.json') ? '"' : "'"
  const key = path.endsWith('.json') ? '"setupFilesAfterEnv"' : 'setupFilesAfterEnv'
  // The guard's entry takes the place of the plain one.
  const files = [
    ...(hasProjects ? [] : setupFiles.filter(file => file !== 'expect-no-throw/jest')),
    JEST_GUARD,
  ]
  const line = `${key}: [${files.map(file => quote + file + quote).join(', ')}]`
  const where = path.endsWith('package.json') ? `under "jest" in ${shortPath(path)}` : `in ${shortPath(path)}`
  const sentence = hasProjects
    ? `To keep the guard on, add it to the setup files of each project that is listed ${where}:`
    : `To keep the guard on, put this line ${where}:`
  const onStrict = withLines(
    'For --strict, put this line in a setup file:',
    `require('${JEST_GUARD}').configureGuard({ strict: true })`,
  )
  return withLines(sentence, line) + (strict ? `\n\n${onStrict}` : '')
}

const quoted = (arg: string): string => (/^[\w@%+=:,./-]+$/.test(arg) ? arg : JSON.stringify(arg))

function onFindings(count: number, { strict, runner, runnerArgs }: Request): string {
  const args = [
    ...(strict ? ['--strict'] : []),
    ...(runner ? ['--runner', runner] : []),
    '--update-baseline',
    ...(runnerArgs.length > 0 ? ['--', ...runnerArgs.map(quoted)] : []),
  ]
  return withLines(
    `Fix the ${counted(count, 'finding')}, or record ${count === 1 ? 'it' : 'them'} in a baseline, so that only new ones turn a test red:`,
    `npx expect-no-throw ${args.join(' ')}`,
  )
}

export function nextSteps(
  runner: RunnerName,
  request: Request,
  facts: ConfigFacts | undefined,
  { runs, root }: RunRecord,
): string[] {
  const findings = runs.reduce((sum, { outcome }) => sum + (outcome?.reported ?? 0), 0)
  const steps = []
  if (facts && !facts.hasGuard) {
    if (!packageFolderOf('expect-no-throw', root)) steps.push('Install expect-no-throw as a dev dependency.')
    steps.push((runner === 'jest' ? forJest : forVitest)(facts, request.strict))
  }
  if (findings > 0) steps.push(onFindings(findings, request))
  return steps
}
