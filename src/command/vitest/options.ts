// Turns the runner's arguments into the options of its Node API, as its own command line does.
import { spawnSync } from 'node:child_process'
import { posix } from 'node:path'

export interface CliOptions {
  reporter?: string | string[]
  exclude?: string | string[]
  cliExclude?: string[]
  includeTaskLocation?: boolean
  typecheck?: { only?: boolean; enabled?: boolean }
  help?: boolean
  version?: boolean
}

export interface Parsed {
  filter: string[]
  options: CliOptions
}

/** The suite runs once, unless the arguments ask for watch mode. */
export const withSubcommand = ([first, ...rest]: string[]): string[] =>
  first === 'related'
    ? [first, '--run', ...rest]
    : ['run', ...(first === 'run' || first === undefined ? rest : [first, ...rest])]

/**
 * `parseCLI` takes any option, where the command line refuses one that it does not know. That checks them as it
 * loads, and starts only later, so it is loaded here and then ended. It prints its own message.
 */
export function areAccepted(bin: string, args: string[]): boolean {
  const code = "await import(require('node:url').pathToFileURL(process.argv[1]))"
  const script = `(async () => { ${code}; process.exit() })()`
  return (
    spawnSync(process.execPath, ['--eval', script, bin, ...args], { stdio: ['ignore', 'ignore', 'inherit'] })
      .status === 0
  )
}

/** What the command line does with its options after `parseCLI`. */
export function normalized({ filter, options: { exclude, ...options } }: Parsed): Parsed {
  // On the command line, `exclude` adds to the config's list.
  if (exclude) options.cliExclude = [exclude].flat()
  if (filter.some(one => one.includes(':'))) options.includeTaskLocation ??= true
  if (typeof options.typecheck?.only === 'boolean') options.typecheck.enabled ??= true
  return { filter: filter.map(one => posix.normalize(one.replaceAll('\\', '/'))), options }
}
