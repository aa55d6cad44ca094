#!/usr/bin/env node
// The command: it runs the project's own suite with the guard and the summary added.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { version } from '../../package.json'
import { findBaseline, readBaseline } from '../baseline/files'
import { guardLine } from '../report/guard-line'
import { findRunner, runnerFolderOf } from './find-runner'
import { receiveFacts, receiveMessage } from './messages'
import { nextSteps, onTestScript, onUnwatchedRun } from './next-steps'
import { runRunner } from './run-runner'
import { HELP, parseRequest, type Request, UsageError } from './usage'
import { writeBaselines } from './write-baseline'

const DIST = dirname(fileURLToPath(import.meta.url))

const SCRIPTS = { jest: 'no-throw-run-jest.cjs', vitest: 'no-throw-run-vitest.mjs' }

function keepBaseline({ baseline }: Request, reason: string): void {
  if (baseline) console.error(`expect-no-throw: ${reason}, so the baseline is as it was.`)
}

async function runSuite(request: Request, folder: string): Promise<number> {
  const { strict, baseline, runnerArgs } = request
  const cwd = process.cwd()
  const runner = request.runner ?? findRunner(cwd)
  const runnerFolder = runnerFolderOf(runner, cwd)

  // A baseline that cannot be read would fail every file, so that is said once, before the run.
  const baselinePath = findBaseline(cwd)
  if (baselinePath) readBaseline(baselinePath, baseline !== undefined)

  const command = { pid: process.pid, folder, runnerFolder, strict, baseline }
  const { code, wasSignalled } = await runRunner([join(DIST, SCRIPTS[runner]), ...runnerArgs], command)
  const record = receiveMessage(folder, 'run')
  const print = (paragraphs: string[]): void => {
    if (paragraphs.length > 0) process[record?.stream ?? 'stderr'].write(`${paragraphs.join('\n\n')}\n`)
  }
  if (record?.summary) print([record.summary])

  if (record?.isInterrupted || wasSignalled) {
    keepBaseline(request, 'the run has not finished')
    return code
  }
  if (!record?.summary) {
    if (code !== 0) print(onTestScript(runner, request))
    keepBaseline(request, 'no test has run')
    return code
  }
  const { root, runs } = record
  if (runs.length > 0 && runs.every(({ outcome }) => !outcome)) {
    print([guardLine(root, runs), ...onUnwatchedRun(runner, request, record)])
    keepBaseline(request, 'nothing was watched')
    return code || 1
  }
  const changes = baseline ? writeBaselines(record) : []
  const steps = nextSteps(runner, request, receiveFacts(folder), record)
  print([guardLine(root, runs, baseline !== undefined), ...changes, ...steps])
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
