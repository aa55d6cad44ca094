import { parseArgs } from 'node:util'

export const HELP = `Usage: expect-no-throw [options] [-- arguments of the runner]

Runs this project's tests with the guard and the summary added. It edits no config.

  --strict               Throw assertions excuse only what they name, and logged exceptions count
  --update-baseline      Record what the run finds in no-throw-baseline.json, and drop what it no longer finds
  --prune-baseline       Only drop the entries that the run no longer finds
  --runner jest|vitest   The runner to use, if the project has both or shows neither
  -h, --help             Show this text
  -v, --version          Show the version

Example: npx expect-no-throw --update-baseline -- src/cart
`

/** The command was called wrongly, or cannot run here. Its message is the one line that is printed. */
export class UsageError extends Error {}

export type RunnerName = 'jest' | 'vitest'

export interface Request {
  shows: 'help' | 'version' | undefined
  strict: boolean
  baseline: 'update' | 'prune' | undefined
  runner: RunnerName | undefined
  runnerArgs: string[]
}

const OPTIONS = {
  strict: { type: 'boolean' },
  'update-baseline': { type: 'boolean' },
  'prune-baseline': { type: 'boolean' },
  runner: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const

function parseOwn(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS }).values
  } catch (error) {
    const [sentence] = (error as Error).message.split(/\.\s|\.$/, 1)
    throw new UsageError(`${sentence}. Arguments of the runner go after --, and --help lists the options.`)
  }
}

export function parseRequest(args: string[]): Request {
  const end = args.includes('--') ? args.indexOf('--') : args.length
  const values = parseOwn(args.slice(0, end))
  const { runner, strict = false, 'update-baseline': updates, 'prune-baseline': prunes } = values
  if (runner !== undefined && runner !== 'jest' && runner !== 'vitest')
    throw new UsageError(`--runner must be jest or vitest, but it is "${runner}".`)
  if (updates && prunes) throw new UsageError('--update-baseline also prunes, so give only one of the two.')
  return {
    shows: (['help', 'version'] as const).find(name => values[name]),
    baseline: updates ? 'update' : prunes ? 'prune' : undefined,
    strict,
    runner,
    runnerArgs: args.slice(end + 1),
  }
}
