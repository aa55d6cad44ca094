// The lines that a project's config needs to keep the guard on, and to show that it is.
import { shortPath } from '../core/base/node'
import type { ConfigFacts } from './messages'
import type { RunnerName } from './usage'

const JEST_GUARD = 'expect-no-throw/jest/guard'
const WHY_REPORTER = 'so that each run says what the guard has watched'

export const withLines = (sentence: string, ...lines: string[]): string =>
  [sentence, '', ...lines.map(line => line && `  ${line}`)].join('\n')

const listed = (items: string[]): string => new Intl.ListFormat('en').format(items)

const reportersOf = (runner: RunnerName, { hasReporters }: ConfigFacts): string[] => [
  hasReporters ? '…' : 'default',
  `expect-no-throw/${runner}/reporter`,
]

/** A key with a list of texts, as the file at `path` has to spell it. `…` stands for what is there already. */
function listLine(path: string, key: string, items: string[]): string {
  const quote = path.endsWith('.json') ? '"' : "'"
  const list = items.map(item => (item === '…' ? item : quote + item + quote)).join(', ')
  return `${path.endsWith('.json') ? `"${key}"` : key}: [${list}]`
}

function forVitest(facts: ConfigFacts, strict: boolean): string[] {
  const { path, unguarded, hasReporter } = facts
  const importLine = "import guard from 'expect-no-throw/vitest/plugin'"
  const plugins = `plugins: [${strict ? 'guard({ strict: true })' : 'guard()'}],`
  const reporters = `test: { ${listLine('', 'reporters', reportersOf('vitest', facts))} },`
  if (unguarded.includes(null))
    return [
      withLines(
        `To keep the guard on, put this in a new vitest.config.mjs. It adds the reporter too, ${WHY_REPORTER}:`,
        importLine,
        'export default {',
        `  ${plugins}`,
        `  ${reporters}`,
        '}',
      ),
    ]
  const files = listed(unguarded.map(file => shortPath(file ?? '')))
  const onGuard = `To keep the guard on, import it in ${files} and add it to the plugins there:`
  const onReporter = `In ${path ? shortPath(path) : 'the root config'}, add the reporter, ${WHY_REPORTER}:`
  return [
    ...(unguarded.length > 0 ? [withLines(onGuard, importLine, plugins)] : []),
    ...(hasReporter ? [] : [withLines(onReporter, reporters)]),
  ]
}

function placeInJest(path: string | null | undefined): string {
  if (!path) return "in Jest's config"
  return path.endsWith('package.json') ? `under "jest" in ${shortPath(path)}` : `in ${shortPath(path)}`
}

function guardForJest({ path, unguarded, setupFiles = [], hasProjects }: ConfigFacts): string {
  if (!hasProjects) {
    // The guard's entry takes the place of the plain one.
    const files = [...setupFiles.filter(file => file !== 'expect-no-throw/jest'), JEST_GUARD]
    const line = listLine(path ?? '', 'setupFilesAfterEnv', files)
    return withLines(`To keep the guard on, put this line ${placeInJest(path)}:`, line)
  }
  const places = unguarded.map(file =>
    file === path ? `of each project ${placeInJest(file)}` : placeInJest(file),
  )
  const line = listLine(unguarded[0] ?? '', 'setupFilesAfterEnv', [JEST_GUARD])
  return withLines(`To keep the guard on, add it to the setup files ${listed(places)}:`, line)
}

function forJest(facts: ConfigFacts, strict: boolean): string[] {
  const { path, unguarded, hasReporter } = facts
  const onStrict = withLines(
    'For --strict, put this line in a setup file:',
    `require('${JEST_GUARD}').configureGuard({ strict: true })`,
  )
  const onReporter = withLines(
    `Add the reporter ${placeInJest(path)}, ${WHY_REPORTER}:`,
    listLine(path ?? '', 'reporters', reportersOf('jest', facts)),
  )
  return [
    ...(unguarded.length > 0 ? [guardForJest(facts), ...(strict ? [onStrict] : [])] : []),
    ...(hasReporter ? [] : [onReporter]),
  ]
}

export const configLines = (runner: RunnerName, facts: ConfigFacts, strict: boolean): string[] =>
  (runner === 'jest' ? forJest : forVitest)(facts, strict)
