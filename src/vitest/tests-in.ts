import type { RunnerTask, RunnerTestCase } from 'vitest'

export const testsIn = (task: RunnerTask): RunnerTestCase[] =>
  task.type === 'test' ? [task] : task.tasks.flatMap(testsIn)
