import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { expect, test } from 'vitest'
import { checkout } from '../support/hosts.js'

const source = join(checkout, 'src')
const STEPS = [
  'core/base',
  'core/observe',
  'core/judge',
  'core/verdict',
  'matchers/unawaited',
  'matchers/check',
]

const files = readdirSync(source, { recursive: true }).filter(file => file.endsWith('.ts'))
const importsOf = file =>
  [...readFileSync(join(source, file), 'utf8').matchAll(/(?:from|import) '(\.[^']*)(?<!\.json)'/g)].map(
    ([, path]) => {
      const target = relative(source, join(source, dirname(file), path))
      return files.includes(`${target}.ts`) ? `${target}.ts` : join(target, 'index.ts')
    },
  )

test('each step of a check uses only those below it', () => {
  const stepOf = file => STEPS.findIndex(step => file.startsWith(join(step)))
  const upward = files
    .filter(file => stepOf(file) !== -1)
    .flatMap(file => importsOf(file).map(target => [file, target]))
    .filter(([file, target]) => stepOf(target) === -1 || stepOf(target) > stepOf(file))
  expect(upward).toEqual([])
})

test('the policy of the guard knows no source, no Node API, no patch and no global state', () => {
  const FORBIDDEN =
    /^import (?!type ).*?'[^']*(?:\/sources\/|\/observe\/|\/(?:node|patch|shared|state|real-timers)'|node:)/m
  const policy = files.filter(file => file.startsWith(join('guard/policy')))
  const importLines = file => readFileSync(join(source, file), 'utf8').replace(/\{[^}]*\}/g, '')
  expect(policy.length).toBeGreaterThan(5)
  expect(policy.filter(file => FORBIDDEN.test(importLines(file)))).toEqual([])
})

test('no imports form a circle', () => {
  let left = files
  for (let count; count !== left.length;) {
    count = left.length
    left = left.filter(file => importsOf(file).some(target => left.includes(target)))
  }
  expect(left).toEqual([])
})
