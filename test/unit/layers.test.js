import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { expect, test } from 'vitest'
import { checkout } from '../support/hosts.js'

const source = join(checkout, 'src')
const STEPS = [
  'core/base',
  'watch',
  'core/judge',
  'core/verdict',
  'matchers/observe',
  'matchers/unawaited',
  'matchers/check',
]

const files = readdirSync(source, { recursive: true }).filter(file => file.endsWith('.ts'))

function importsOf(file, { types = true } = {}) {
  const all = readFileSync(join(source, file), 'utf8')
  const text = types ? all : all.replace(/^import type [^]*? from '.*'/gm, '')
  return [...text.matchAll(/(?:from|import) '(\.[^']*)(?<!\.json)'/g)].map(([, path]) => {
    const target = relative(source, join(source, dirname(file), path))
    return files.includes(`${target}.ts`) ? `${target}.ts` : join(target, 'index.ts')
  })
}

test('each step of a check uses only those below it', () => {
  const stepOf = file => STEPS.findIndex(step => file.startsWith(join(step)))
  const upward = files
    .filter(file => stepOf(file) !== -1)
    .flatMap(file => importsOf(file).map(target => [file, target]))
    .filter(([file, target]) => stepOf(target) === -1 || stepOf(target) > stepOf(file))
  expect(upward).toEqual([])
})

test('the policy of the guard reaches no source, no Node API, no patch and no global state, even indirectly', () => {
  const FORBIDDEN =
    /^watch.(?!sighting|repeats|libraries)|^guard.(?!policy)|^core.base.(?:node|patch|shared|real-timers)\.ts$/
  const policy = files.filter(file => file.startsWith(join('guard/policy')))
  const paths = new Map(policy.map(file => [file, file]))
  for (const [file, path] of paths)
    for (const target of importsOf(file, { types: false }))
      if (!paths.has(target)) paths.set(target, `${path} > ${target}`)
  expect([...paths.keys()]).toContain(join('core/base/frames.ts'))
  expect([...paths].filter(([file]) => FORBIDDEN.test(file)).map(([, path]) => path)).toEqual([])
})

test('no imports form a circle', () => {
  let left = files
  for (let count; count !== left.length;) {
    count = left.length
    left = left.filter(file => importsOf(file).some(target => left.includes(target)))
  }
  expect(left).toEqual([])
})
