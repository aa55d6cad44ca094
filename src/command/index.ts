#!/usr/bin/env node
// The command: it runs the project's own suite with the guard and the summary added.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { version } from '../../package.json'
import { findBaseline, readBaseline } from '../baseline/files'
import { guardLine } from '../report/guard-line'
import { findRunner, packageFolderOf } from './find-runner'
import { receiveMessage } from './messages'
import { nextSteps } from './next-steps'
import { runRunner } from './run-runner'
import { invocationOf } from './runner-args'
import { HELP, parseRequest, type Request, UsageError } from './usage'
import { writeBaselines } from './write-baseline'

const DIST = dirname(fileURLToPath(import.meta.url))

async function runSuite(request: Request, folder: string): Promise<number> {
  const cwd = process.cwd()
  const runner = request.runner ?? findRunner(cwd)
  const runnerFolder = packageFolderOf(runner, cwd)
  if (!runnerFolder)
    throw new UsageError(`${runner} is not installed here. Install the project's dependencies first.`)
  const { script, args, ...target } = invocationOf(runner, request.runnerArgs, cwd, DIST)

  // A baseline that cannot be read would fail every file, so that is said once, before the run.
  const baselinePath = findBaseline(target.root)
  if (baselinePath) readBaseline(baselinePath, request.baseline !== undefined)

  const { strict, baseline } = request
  const command = { ...target, pid: process.pid, folder, runnerFolder, strict, baseline }
  const { code, wasSignalled } = await runRunner([join(runnerFolder, script), ...args], command)

  const record = receiveMessage(folder, 'run')
  if (!record || record.isInterrupted || wasSignalled) {
    if (record) process[record.stream].write(`${record.summary}\n`)
    if (request.baseline)
      console.error('expect-no-throw: the run has not finished, so the baseline is as it was.')
    return code
  }
  process[record.stream].write(`${record.summary}\n`)
  const changes = request.baseline ? writeBaselines(record) : []
  const steps = nextSteps(runner, request, receiveMessage(folder, 'config'), record)
  process[record.stream].write(
    `${[guardLine(record.root, record.runs, baseline !== undefined), ...changes, ...steps].join('\n\n')}\n`,
  )
  return code
}

async function main(args: string[]): Promise<number> {
  const request = parseRequest(args)
  if (request.shows) {
    process.stdout.write(request.shows === 'help' ? HELP : `${version}\n`)
    return 0
  }
  const folder = mkdtempSync(join(tmpdir(), 'no-throw-'))
  try {
    return await runSuite(request, folder)
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

try {
  process.exitCode = await main(process.argv.slice(2))
} catch (error) {
  console.error(`expect-no-throw: ${(error as Error).message}`)
  process.exitCode = error instanceof UsageError ? 2 : 1
}
