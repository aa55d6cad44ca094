import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { findRunner } from '../../src/command/find-runner.ts'
import { invocationOf } from '../../src/command/runner-args.ts'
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

test('Jest’s config and projects are taken out, and its reporters keep ours', () =>
  expect(
    invocationOf('jest', ['cart', '-c', 'own.js', '--projects', 'a', 'b', '--reporters=x'], '/app', '/dist'),
  ).toMatchObject({
    config: 'own.js',
    projects: ['/app/a', '/app/b'],
    args: [
      '--config=/dist/no-throw-jest-config.cjs',
      'cart',
      '--reporters=x',
      '--reporters=/dist/jest-reporter.cjs',
    ],
  }))

test('Vitest’s config is taken from its root', () =>
  expect(invocationOf('vitest', ['run', '--root', 'web', '--config=own.ts'], '/app', '/dist')).toMatchObject({
    config: '/app/web/own.ts',
    root: '/app/web',
    args: ['run', '--config=/dist/no-throw-vitest-config.mjs', '--root', 'web'],
  }))
