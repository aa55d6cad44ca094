// Under the guard, the sandboxes of Jest's ended files do not pile up.
import { describe, expect, test } from 'vitest'
import { hostsOf } from '../support/harness.js'
import { Suite } from '../support/suite.js'

const FILES = 60
const NOTES_CONTEXTS = `test('notes what is alive', () => {
  const contexts = require('v8').getHeapStatistics().number_of_native_contexts
  require('fs').appendFileSync('notes.txt', JSON.stringify([contexts, require('vm').runInNewContext('typeof gc')]) + '\\n')
})`

describe.each(hostsOf('jest'))('$name', host => {
  test.each([
    [[], 'undefined'],
    [['--expose-gc'], 'function'],
  ])('with %j they are collected, and gc stays %s', async (flags, typeOfGc) => {
    const files = Array.from({ length: FILES }, (_, n) => [`${n}.test.js`, NOTES_CONTEXTS])
    const config = { maxWorkers: 1, transform: {} }
    const suite = new Suite(host, Object.fromEntries(files), { guard: true, config })
    // With this much room, V8 sees no need for a full collection of its own.
    suite.command.unshift('--initial-old-space-size=2000', ...flags)
    const { code, output } = await suite.test()
    expect(code, output).toBe(0)

    const notes = suite
      .read('notes.txt')
      .trim()
      .split('\n')
      .map(line => JSON.parse(line))
    expect(new Set(notes.map(([, type]) => type))).toEqual(new Set([typeOfGc]))
    // Each file makes two contexts.
    expect(notes.at(-1)[0]).toBeLessThan(FILES)
  })
})
