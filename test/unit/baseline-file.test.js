import { spawnSync } from 'node:child_process'
import fs, { chmodSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { findBaseline, loadBaselineIndex, readBaseline } from '../../src/baseline/files.ts'
import { printBaseline } from '../../src/baseline/format.ts'
import { identityOf } from '../../src/baseline/matching.ts'
import { reviewBaselines } from '../../src/baseline/review.ts'
import { writeBaselines } from '../../src/command/write-baseline.ts'
import { baselineOf } from '../../src/guard/file-baseline.ts'
import { writeWhole } from '../../src/report/write-whole.ts'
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
  [
    SAMPLE.replace('    {', '<<<<<<< HEAD\n    {'),
    'conflict marker of a merge in line 4.*--prune-baseline.*union',
  ],
  [SAMPLE.replace('"version": 1', '"version": 2'), 'has version 2'],
  [SAMPLE.replace('"version": 1', '"version": "1"'), '"version" must be 1'],
  [SAMPLE.replace('"exception"', '"error"'), 'Entry 1 has no text as its "exception"'],
  [SAMPLE.slice(0, -9), 'not valid JSON'],
  [' \n', 'It is empty. Delete it'],
  [
    SAMPLE.replace('    },\n    {\n', ',\n'),
    'The key "file" stands twice in one object, the second time in line \\d',
  ],
  [SAMPLE.replace('"version": 1', '"entries": [], "version": 1'), 'The key "entries" stands twice'],
  [
    SAMPLE.replace('"test"', '"placeCount": "2", "test"'),
    'Entry 1 has no whole number of 1 or more as its "placeCount"',
  ],
  [Buffer.from(SAMPLE.replace('shows', 'grüßt'), 'latin1'), 'It is not UTF-8'],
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

test('repeats are joined with the fields of both, unless those contradict each other', () => {
  const one = fields => ({ ...entries[1], placeCount: 1, ...fields })
  const repeats = [one({ ticket: 'A-1' }), one({ owner: 'web', placeCount: 2 }), one({ ticket: 'B-2' })]
  expect(JSON.parse(printBaseline({ version: 1, entries: repeats })).entries).toEqual([
    one({ ticket: 'A-1', owner: 'web', placeCount: 2 }),
    one({ ticket: 'B-2' }),
  ])
})

describe('a conflict', () => {
  const entryOf = name => ({
    file: `${name}.test.js`,
    test: name,
    exception: `Error: ${name}`,
    placeCount: 1,
  })
  function conflictOf(ours, theirs, ...flags) {
    const paths = Object.entries({ ours, base: { entries: [] }, theirs }).map(([name, side]) => {
      writeFileSync(
        join(root, name),
        printBaseline({ version: 1, ...side, entries: [...entries, ...side.entries] }),
      )
      return join(root, name)
    })
    for (const { file } of [...entries, ...ours.entries, ...theirs.entries]) writeWhole(join(root, file), '')
    return spawnSync('git', ['merge-file', '--stdout', ...flags, ...paths], { encoding: 'utf8' }).stdout
  }
  const sides = ['a', 'b'].map(name => ({ entries: [entryOf(name)] }))

  test.each([
    ['as Git writes it', () => conflictOf(...sides)],
    ['in the style diff3', () => conflictOf(...sides, '--diff3')],
    ['with CRLF', () => conflictOf(...sides).replaceAll('\n', '\r\n')],
  ])('%s is written as the union of its sides', (_, textOf) => {
    expect(() => read(textOf())).toThrow('conflict marker')
    expect(writeBaselines({ root, runs: [] })).toEqual([expect.stringMatching(/4 entries.*both sides/)])
    expect(readBaseline(path).entries).toEqual([entryOf('a'), entryOf('b'), ...entries])
  })

  test.each([
    [() => conflictOf(...sides).replace(/^>.*\n/m, ''), /markers, from line \d+ on, are incomplete/],
    [() => conflictOf(...sides).replace('"b",', '"b"'), /One side .* is no baseline/],
    [() => conflictOf({ ...sides[0], owner: 'a' }, { ...sides[1], owner: 'b' }), /differ in "owner"/],
  ])('that cannot be read whole is not overwritten: %#', (textOf, problem) => {
    const text = textOf()
    writeFileSync(path, text)
    expect(() => writeBaselines({ root, runs: [] })).toThrow(problem)
    expect(readFileSync(path, 'utf8')).toBe(text)
  })
})

describe('writing', () => {
  const [, old] = entries
  const file = 'a.test.js'
  function update(before, held, tests = [{ name: old.test, isComplete: true }]) {
    read(JSON.stringify({ version: 1, entries: before }))
    const said = writeBaselines({ root, runs: [{ path: join(root, file), outcome: { root, held }, tests }] })
    return [readBaseline(path).entries, said.join('\n')]
  }
  const found = ({ test = old.test, exception = old.exception, ...counts }, entry) => ({
    found: { test, exception, thrownIn: old.thrownIn, placeCount: 1, ...counts },
    heldBy: entry && identityOf(entry),
  })
  const [plain, atTwo] = [{}, { placeCount: 2 }].map(counts => ({ ...old, file, ticket: 'A-1', ...counts }))

  test('refines an entry without counts, and keeps its own fields', () =>
    expect(update([plain], [found({ placeCount: 2 }, plain)])).toEqual([
      [atTwo],
      expect.stringMatching(/0 recorded, 0 dropped, 1 refined\. Commit it\.$/),
    ]))

  test.each([
    [true, 1],
    [false, 2],
  ])('lowers a count only if its test was complete: %s', (isComplete, placeCount) =>
    expect(update([atTwo], [found({}, atTwo)], [{ name: old.test, isComplete }])[0]).toEqual([
      { ...atTwo, placeCount },
    ]),
  )

  test('lists a count that it raises', () =>
    expect(update([atTwo], [found({ placeCount: 3 }, atTwo)])[1]).toMatch(/did not hold[^]*at 3 places/))

  test('follows a rename with the own fields, and lists only what is new', () => {
    const test = 'articles > shows a title'
    const held = [found({ test }), found({ test, exception: 'ReferenceError: saev is not defined' })]
    const [written, said] = update([plain], held, [{ name: test, isComplete: true }])
    expect(written.map(({ ticket }) => ticket)).toEqual([undefined, 'A-1'])
    expect(said.match(/\w+Error/g)).toEqual(['ReferenceError'])
  })

  test('records nothing for a test that has turned red after all', () =>
    expect(update([], [found({})], [{ name: old.test, isRed: true }])[0]).toEqual([]))

  test('keeps the mode of the file', () => {
    read(SAMPLE)
    chmodSync(path, 0o640)
    update([], [found({})])
    expect(statSync(path).mode & 0o777).toBe(0o640)
  })

  test('names the file in an error, and not the temporary one', () => {
    const tooLong = join(root, 'x'.repeat(300))
    vi.spyOn(fs, 'statSync').mockReturnValueOnce(undefined)
    syncBuiltinESMExports()
    onTestFinished(() => syncBuiltinESMExports(vi.restoreAllMocks()))
    expect(() => writeWhole(tooLong, '')).toThrow(/^ENAMETOOLONG: [\w ,]+ '[^']+x'$/)
  })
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
  const { baseline } = baselineOf(
    loadBaselineIndex(root),
    { filePath: join(root, file), root, tests: [title] },
    false,
  )
  const finding = { exception: new Error('offline'), fault: { reason: 'other' } }
  expect(baseline.holdBack([finding], { fullName: title })).toEqual(new Set([finding]))

  const run = {
    path: join(root, file),
    outcome: { root, held: baseline.held },
    tests: [{ name: title, isComplete: true }],
  }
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
  const ran = [{ name: entry.test, isComplete: true }]
  const held = [{ found: entry, heldBy: identityOf(entry) }]

  test.each([
    ['its test has run without it', [{ tests: ran }], true],
    ['its test is gone', [{ tests: [{ name: 'another', isComplete: true }] }], true],
    ['it has occurred', [{ tests: ran, held }], false],
    ['it has occurred in one of two projects', [{ tests: ran }, { tests: ran, held }], false],
    [
      'its test was skipped, or has failed by itself',
      [{ tests: [{ name: entry.test, isComplete: false }] }],
      false,
    ],
    ['its file has not loaded, or was not watched', [{ tests: [], outcome: undefined }], false],
    ['its file has not run', [], false],
  ])('if %s: %j', (_, runs, stale) => expect(isStale(runs)).toBe(stale))

  test('if its file is gone', () => expect(isStale([], false)).toBe(true))
})
