import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { findRunner, runnerFolderOf } from '../../src/command/find-runner.ts'
import { settingsIn } from '../../src/command/test-script.ts'
import { parseRequest } from '../../src/command/usage.ts'

test('what follows -- is for the runner', () =>
  expect(parseRequest(['--strict', '--prune-baseline', '--', '--help', 'cart'])).toEqual({
    shows: undefined,
    strict: true,
    baseline: 'prune',
    runner: undefined,
    runnerArgs: ['--help', 'cart'],
  }))

test.each([
  [['--coverage'], "Unknown option '--coverage'. Arguments of the runner go after --"],
  [['cart'], 'Arguments of the runner go after --'],
  [['--runner'], 'argument missing'],
  [['--runner', 'mocha'], 'must be jest or vitest'],
  [['--update-baseline', '--prune-baseline'], 'only one of the two'],
])('%j is a usage error', (args, words) => expect(() => parseRequest(args)).toThrow(words))

function runnerOf(manifest, ...files) {
  const folder = mkdtempSync(join(tmpdir(), 'project-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest))
  for (const file of files) writeFileSync(join(folder, file), '')
  return findRunner(folder)
}

test.each([
  ['vitest', { devDependencies: { vitest: '5', '@testing-library/jest-dom': '6' } }, []],
  ['vitest', {}, ['vitest.config.mts']],
  ['jest', { jest: {} }, ['vite.config.js']],
  ['jest', { scripts: { test: 'CI=1 jest --ci' } }, []],
])('it finds %s by %j and %j', (runner, manifest, files) => expect(runnerOf(manifest, ...files)).toBe(runner))

test.each([
  ['neither', {}],
  ['both', { devDependencies: { jest: '30', vitest: '5' } }],
])('with %s, it asks for --runner', (word, manifest) =>
  expect(() => runnerOf(manifest)).toThrow(new RegExp(`${word}.*--runner`)),
)

test('a Jest that is too old is refused in one line', () => {
  const folder = mkdtempSync(join(tmpdir(), 'project-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  mkdirSync(join(folder, 'node_modules/jest'), { recursive: true })
  writeFileSync(join(folder, 'node_modules/jest/package.json'), '{ "version": "27.5.1" }')
  expect(() => runnerFolderOf('jest', folder)).toThrow(/^The guard needs Jest 29 or newer.*27\.5\.1\.$/)
})

test.each([
  ['jest', undefined],
  ['mocha --exit', undefined],
  [
    'tsc && cross-env TZ="Europe/Berlin" jest -c test.js',
    { variables: ['TZ="Europe/Berlin"'], args: ['-c', 'test.js'] },
  ],
  [
    'node --experimental-vm-modules node_modules/jest/bin/jest.js --watch',
    { variables: ['NODE_OPTIONS="--experimental-vm-modules"'], args: [] },
  ],
])('the script %j sets %j', (script, settings) => expect(settingsIn(script, 'jest')).toEqual(settings))
