// The runner gets a config of ours, which loads the project's. So the arguments that name a config are taken out,
// and those that would replace what our config adds get that too.
import { join, resolve } from 'node:path'
import type { CommandRun } from './channel'
import { type RunnerName, UsageError } from './usage'

/** Takes an option out of `args`, and returns its values. With `isList`, all up to the next option are values. */
function takeOption(args: string[], names: string[], isList = false): string[] {
  const index = args.findIndex(arg => names.includes(arg.split('=', 1)[0] ?? ''))
  if (index === -1) return []
  const [option = ''] = args.splice(index, 1)
  const values = option.includes('=') ? [option.slice(option.indexOf('=') + 1)] : []
  while ((isList || values.length === 0) && args[index]?.startsWith('-') === false)
    values.push(...args.splice(index, 1))
  if (values.length === 0) throw new UsageError(`${option} needs a value.`)
  return [...values, ...takeOption(args, names, isList)]
}

const hasOption = (args: string[], name: string): boolean => args.some(arg => arg.split('=', 1)[0] === name)

export interface Invocation extends Pick<CommandRun, 'config' | 'projects' | 'root'> {
  /** The runner's script in its package, and its arguments. */
  script: string
  args: string[]
}

function forJest(args: string[], cwd: string, dist: string): Invocation {
  const config = takeOption(args, ['--config', '-c']).at(-1)
  const projects = takeOption(args, ['--projects'], true).map(path => resolve(cwd, path))
  if (hasOption(args, '--reporters')) args.push(`--reporters=${join(dist, 'jest-reporter.cjs')}`)
  if (hasOption(args, '--setupFilesAfterEnv'))
    args.push(`--setupFilesAfterEnv=${join(dist, 'jest-guard.cjs')}`)
  const ours = `--config=${join(dist, 'no-throw-jest-config.cjs')}`
  return { script: 'bin/jest.js', args: [ours, ...args], config, projects, root: cwd }
}

function forVitest(args: string[], cwd: string, dist: string): Invocation {
  if (args[0] === 'run') args.shift()
  const root = resolve(cwd, takeOption([...args], ['--root', '-r']).at(-1) ?? '.')
  const config = takeOption(args, ['--config', '-c']).at(-1)
  if (hasOption(args, '--reporter')) args.push(`--reporter=${join(dist, 'vitest-reporter.mjs')}`)
  const subcommand = args[0] === 'related' ? [...args.splice(0, 1), '--run'] : ['run']
  const ours = `--config=${join(dist, 'no-throw-vitest-config.mjs')}`
  return {
    script: 'vitest.mjs',
    args: [...subcommand, ours, ...args],
    config: config && resolve(root, config),
    root,
  }
}

/** `dist` is the folder of this package's built files. */
export const invocationOf = (runner: RunnerName, args: string[], cwd: string, dist: string): Invocation =>
  (runner === 'jest' ? forJest : forVitest)([...args], cwd, dist)
