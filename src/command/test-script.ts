// The command does not run the project's `test` script, so a suite that needs what that sets will not load.
import type { RunnerName } from './usage'

const WORD = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g
const VARIABLE = /^\w+=/
/** The command runs the suite once anyway. */
const NEEDLESS = /^(?:run|watch|--run|--watch(?:All)?(?:=\w+)?)$/

/** The variables and the runner's arguments in a script, as a shell would have them. Nothing if it sets none. */
export function settingsIn(
  script: string,
  runner: RunnerName,
): { variables: string[]; args: string[] } | undefined {
  const isRunner = (word: string): boolean => new RegExp(`(?:^|[\\\\/])${runner}(?:\\.m?js)?$`).test(word)
  const commands = script.split(/&&|\|\||;/).map((command): string[] => command.match(WORD) ?? [])
  const words = commands.find(command => command.some(isRunner)) ?? []
  const before = words.slice(0, Math.max(0, words.findIndex(isRunner)))
  const nodeFlags = before.includes('node') ? before.slice(before.indexOf('node') + 1) : []
  const variables = before.filter(word => VARIABLE.test(word))
  if (nodeFlags.length > 0) variables.push(`NODE_OPTIONS="${nodeFlags.join(' ')}"`)
  const args = words.slice(before.length + 1).filter(word => !NEEDLESS.test(word))
  return variables.length + args.length > 0 ? { variables, args } : undefined
}
