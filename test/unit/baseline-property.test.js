// Whatever a baseline was recorded for, a change that adds a fault turns the run red, and a harmless one does not.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import fc from 'fast-check'
import { afterAll, expect, test } from 'vitest'
import { readBaseline } from '../../src/baseline/files.ts'
import { writeBaselines } from '../../src/command/write-baseline.ts'
import { errorAt, PolicyRun } from '../support/policy.js'

const SETTINGS = { seed: 20_261_225, numRuns: 150 }
const root = mkdtempSync(join(tmpdir(), 'baseline-'))
const path = join(root, 'no-throw-baseline.json')
mkdirSync(join(root, '.git'))
afterAll(() => rmSync(root, { recursive: true }))

// These come in pairs that read much alike. `n` differs from run to run.
const MESSAGES = [
  () => 'api.toV1 is not a function',
  () => 'api.toV2 is not a function',
  () => 'rows is not iterable',
  () => 'tags is not iterable',
  () => 'process.exit unexpectedly called with "0"',
  () => 'process.exit unexpectedly called with "1"',
  n => `[\n  { "path": "name", "id": ${n} }\n]`,
  n => `[\n  { "path": "price", "id": ${n} }\n]`,
  n => `port ${n} has answered with status 404`,
  n => `port ${n} has answered with status 500`,
]

const faults = fc.record({
  functionName: fc.constantFrom('load', 'save', undefined),
  message: fc.constantFrom(...MESSAGES),
  isUnhandled: fc.boolean(),
  repeats: fc.integer({ min: 1, max: 2 }),
})
const titles = fc.constantFrom('lists', 'saves')
const programs = fc.array(
  fc.record({ title: titles, faults: fc.array(faults, { minLength: 1, maxLength: 3 }) }),
  {
    minLength: 1,
    maxLength: 3,
  },
)

/** Each fault has a line of its own, which `n` moves. */
function run(program, n, options) {
  const policy = new PolicyRun({}, { tests: program.map(({ title }) => title), ...options })
  for (const { title, faults } of program) {
    const record = policy.begin(title)
    faults.forEach(({ functionName, message, isUnhandled, repeats }, index) => {
      const location = `/app/src/api.js:${n + index}:9`
      for (let repeat = 0; repeat < repeats; repeat++) {
        const exception = errorAt(
          functionName ? `${functionName} (${location})` : location,
          message(n),
          TypeError,
        )
        policy.crash(record, exception)
        if (isUnhandled) policy.drop(record, exception)
      }
    })
    policy.end(record)
  }
  return { isRed: Object.keys(policy.endFile()).length > 0, outcome: { ...policy.guard.outcome, root } }
}

/** Runs a program as the command does, and returns the entries that it has written. */
function write(program, options) {
  const { outcome } = run(program, 1, options)
  const tests = program.map(({ title }) => ({ name: title, isComplete: true }))
  writeBaselines({ root, runs: [{ path: join(root, 'a.test.js'), outcome, tests }] })
  return readBaseline(path).entries
}

function record(program) {
  rmSync(path, { force: true })
  return write(program, { holdsAll: true })
}

const withFirstTest = ([first, ...others], faults) => [{ ...first, faults }, ...others]

/** Each takes a program and a fault, and returns the program with one more, if it can. */
const CHANGES = {
  'a fault in a test': (program, fault) => withFirstTest(program, [fault, ...program[0].faults]),
  'the same fault on another line': program =>
    withFirstTest(program, [...program[0].faults, program[0].faults[0]]),
  'a test, which may have the name of another': (program, fault, title) => [
    ...program,
    { title, faults: [fault] },
  ],
  'a copy of a test': program => [program[0], ...program],
  'a catch that is removed': program => {
    const [first, ...others] = program[0].faults
    return !first.isUnhandled && withFirstTest(program, [{ ...first, isUnhandled: true }, ...others])
  },
  'a fault in the place of another': (program, { message }) => {
    const [first, ...others] = program[0].faults
    return first.message !== message && withFirstTest(program, [{ ...first, message }, ...others])
  },
}

test.each(Object.entries(CHANGES))('%s turns the run red', (_, change) =>
  fc.assert(
    fc.property(programs, faults, titles, (program, fault, title) => {
      const changed = change(program, fault, title)
      fc.pre(changed !== false)
      expect(run(changed, 7000, { baseline: record(program) }).isRed).toBe(true)
    }),
    SETTINGS,
  ),
)

test('a fault that comes back after a prune turns the run red', () =>
  fc.assert(
    fc.property(programs, program => {
      const fixed = withFirstTest(program, program[0].faults.slice(1))
      const baseline = write(fixed, { baseline: record(program) })
      expect([fixed, program].map(one => run(one, 7000, { baseline }).isRed)).toEqual([false, true])
    }),
    SETTINGS,
  ))

test('moved lines, other numbers and another order leave it green', () =>
  fc.assert(
    fc.property(programs, fc.integer({ min: 1, max: 65_000 }), (program, n) => {
      const reversed = program.toReversed().map(one => ({ ...one, faults: one.faults.toReversed() }))
      expect(run(reversed, n, { baseline: record(program) }).isRed).toBe(false)
    }),
    SETTINGS,
  ))
