import { join } from 'node:path'

/** Runs a suite under GNU time. `cpu` counts all of its processes, and `memory` is the peak of the largest. */
export async function usageOf(suite) {
  const once = suite.host.runner === 'vitest' ? ['run'] : []
  const format = ['--format', '%e %U %S %M', '--output', join(suite.root, 'usage.txt')]
  suite.timeout = 900_000
  await suite.must('time', [...format, suite.host.node, ...suite.command, ...once])
  const [wall, user, system, memory] = suite.read('usage.txt').split(' ').map(Number)
  return { wall, cpu: user + system, memory }
}

/** Jest fills its cache of transformed files as it loads them, so no test has to run for that. */
export async function fillCaches(suites) {
  for (const suite of Object.values(suites))
    if (suite.host.runner === 'jest')
      await suite.must(suite.host.node, [...suite.command, '-t', 'no such test'])
}

/** Runs the suites in turns, and returns each one's wall time, CPU time and peak memory in every round. */
export async function raceSuites(suites, rounds) {
  const entries = Object.entries(suites)
  const usage = Object.fromEntries(entries.map(([name]) => [name, { wall: [], cpu: [], memory: [] }]))
  for (let round = 1; round <= rounds; round++) {
    for (const [name, suite] of round % 2 ? entries : entries.toReversed()) {
      const used = await usageOf(suite)
      for (const [key, value] of Object.entries(used)) usage[name][key].push(value)
    }
  }
  return usage
}
