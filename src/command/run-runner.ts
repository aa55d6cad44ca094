import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { constants } from 'node:os'
import { COMMAND_VARIABLE, type CommandRun } from './channel'

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

/** Runs a script of the runner in this terminal. A signal is passed on, and the runner decides when to end. */
export async function runRunner(
  args: string[],
  command: CommandRun,
): Promise<{ code: number; wasSignalled: boolean }> {
  const env = { ...process.env, [COMMAND_VARIABLE]: JSON.stringify(command) }
  const child = spawn(process.execPath, [...process.execArgv, ...args], { stdio: 'inherit', env })
  let wasSignalled = false
  function passOn(signal: NodeJS.Signals): void {
    wasSignalled = true
    child.kill(signal)
  }
  for (const signal of SIGNALS) process.on(signal, passOn)
  const [code, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals | null]
  for (const one of SIGNALS) process.off(one, passOn)
  // A shell reports an end by a signal in this way.
  return {
    code: signal ? 128 + constants.signals[signal] : (code ?? 1),
    wasSignalled: wasSignalled || signal !== null,
  }
}
