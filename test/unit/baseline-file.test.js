import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, beforeEach, describe, expect, test } from 'vitest'
import { findBaseline, loadBaselineIndex, readBaseline } from '../../src/baseline/files.ts'
import { printBaseline } from '../../src/baseline/format.ts'
import { reviewBaselines } from '../../src/baseline/review.ts'
import { baselineOf } from '../../src/guard/file-baseline.ts'
import { crashAt, PolicyRun } from '../support/policy.js'

// Users have stored files like this one, so it stays as it is.
const SAMPLE = readFileSync(new URL('../fixtures/baselines/version-1.json', import.meta.url), 'utf8')
const { entries } = JSON.parse(SAMPLE)

let root, path
beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), 'baseline-'))
  path = join(root, 'no-throw-baseline.json')
  mkdirSync(join(root, '.git'))
})
afterEach(() => rmSync(root, { recursive: true }))

function read(content) {
  writeFileSync(path, content)
  return readBaseline(path)
}

test('the sample of version 1 holds its findings back, and is written as it is', () => {
  const run = new PolicyRun({}, { baseline: read(SAMPLE).entries })
  run.drop(undefined, 'offline')
  run.crash(run.begin('posts > shows a title'), crashAt(7))
  expect([run.endFile(), printBaseline(read(SAMPLE))]).toEqual([{}, SAMPLE])
})

test.each([
  ['a BOM', `\uFEFF${SAMPLE}`],
  ['CRLF', SAMPLE.replaceAll('\n', '\r\n')],
  ['one line', JSON.stringify({ entries, version: 1 })],
  ['tabs', JSON.stringify({ version: 1, entries }, undefined, '\t')],
  ['UTF-16', Buffer.from(`\uFEFF${SAMPLE}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${SAMPLE}`, 'utf16le').swap16()],
  ['backslashes', SAMPLE.replaceAll('test/', 'test\\\\')],
])('a file with %s reads the same', (_, content) => expect(read(content).entries).toEqual(entries))

test.each([
  [SAMPLE.replace('    {', '<<<<<<< HEAD\n    {'), 'conflict marker of a merge in line 4'],
  [SAMPLE.replace('"version": 1', '"version": 2'), 'has version 2'],
  [SAMPLE.replace('"version": 1', '"version": "1"'), '"version" must be 1'],
  [SAMPLE.replace('"exception"', '"error"'), 'Entry 1 has no text as its "exception"'],
  [SAMPLE.slice(0, -9), 'not valid JSON'],
  ['', 'not valid JSON'],
  ['[]', 'must be an object'],
  ['{ "version": 1 }', '"entries" must be a list'],
])('a bad file is refused with its name and the cause: %#', (content, cause) =>
  expect(() => read(content)).toThrow(new RegExp(`no-throw-baseline\\.json cannot be read\\. .*${cause}`)),
)

test('it is written sorted and without repeats, and keeps fields that this release does not know', () => {
  const noted = { ...entries[1], ticket: 'A-1' }
  const written = printBaseline({ version: 1, owner: 'web', entries: [noted, entries[0], entries[1]] })
  expect(JSON.parse(written)).toEqual({ version: 1, owner: 'web', entries: [entries[0], noted] })
})

test('a project finds the baseline above it, but none outside its repository', () => {
  read(SAMPLE)
  mkdirSync(join(root, 'other/.git'), { recursive: true })
  expect(['packages/web', 'other/web'].map(folder => findBaseline(join(root, folder)))).toEqual([
    path,
    undefined,
  ])
})

test('an entry holds, and is not stale, however its accents are encoded', () => {
  const [file, title] = ['café.test.js', 'grüßt']
  const entry = { file: file.normalize('NFD'), test: title.normalize('NFD'), exception: 'Error: offline' }
  read(JSON.stringify({ version: 1, entries: [entry] }))
  const { baseline } = baselineOf(loadBaselineIndex(root), { filePath: join(root, file), root }, false)
  const finding = { exception: new Error('offline'), fault: { reason: 'other' } }
  expect(baseline.holdBack([finding], title)).toEqual(new Set([finding]))

  const run = { path: join(root, file), outcome: { root, held: baseline.held }, tests: [[title, true]] }
  expect(reviewBaselines(root, [run])).toMatchObject([{ stale: [], fresh: [] }])
})

describe('an entry is stale', () => {
  const [, entry] = entries
  function isStale(runs, fileExists = true) {
    read(JSON.stringify({ version: 1, entries: [{ ...entry, file: 'a.test.js' }] }))
    if (fileExists) writeFileSync(join(root, 'a.test.js'), '')
    const full = runs.map(({ held = [], ...run }) => ({
      path: join(root, 'a.test.js'),
      outcome: { root, held },
      ...run,
    }))
    return reviewBaselines(root, full)[0].stale.length === 1
  }
  const ran = [[entry.test, true]]

  test.each([
    ['its test has run without it', [{ tests: ran }], true],
    ['its test is gone', [{ tests: [['another', true]] }], true],
    ['it has occurred', [{ tests: ran, held: [entry] }], false],
    ['it has occurred in one of two projects', [{ tests: ran }, { tests: ran, held: [entry] }], false],
    ['its test was skipped, or has failed by itself', [{ tests: [[entry.test, false]] }], false],
    ['its file has not loaded, or was not watched', [{ tests: [], outcome: undefined }], false],
    ['its file has not run', [], false],
  ])('if %s: %j', (_, runs, stale) => expect(isStale(runs)).toBe(stale))

  test('if its file is gone', () => expect(isStale([], false)).toBe(true))
})
