// A pasted allowance holds, with and without coverage, and excuses no other function.
import { createRequire } from 'node:module'
import { expect, test } from 'vitest'
import { BABEL_TYPESCRIPT, expectTitledResults, hostNamed } from '../support/harness.js'
import { packagesOf } from '../support/hosts.js'
import { Suite } from '../support/suite.js'

const { resolve } = createRequire(import.meta.url)
const CRASHES = {
  read: 'return input.response.data',
  destructure: 'const { rows } = await input.get(); return rows',
  iterate: 'const [first] = input.rows; return first',
  call: 'return (input.client || input).load()',
}
const NAMES = Object.keys(CRASHES)
// Each function has a twin with the same crash.
const API = Object.entries(CRASHES)
  .flatMap(([name, body]) =>
    [name, `${name}Too`].map(fn => `export async function ${fn}(input: any) {\n  ${body}\n}`),
  )
  .join('\n')
const testOf = (title, fn, allowance = '') =>
  `test('${title}', () => { ${allowance}; return api.${fn}({ get() {} }).catch(() => {}) })`

const inJest = transform => ({ config: { transform: { '\\.ts$': transform } } })
const WAYS = [
  ['Babel', 'jest30', inJest(['babel-jest', BABEL_TYPESCRIPT])],
  ['Babel', 'jest29', inJest(['babel-jest', BABEL_TYPESCRIPT])],
  [
    'SWC',
    'jest30',
    inJest([resolve('@swc/jest', { paths: [packagesOf('libraries')] }), { jsc: { target: 'es2022' } }]),
  ],
  ['ts-jest', 'jest30', inJest([resolve('ts-jest'), { diagnostics: false }])],
  ['the setup line', 'vitest3', {}],
  ['the plugin', 'vitest4', { plugin: true }],
  ['the plugin', 'vitest5', { plugin: true }],
]

test.each(WAYS)('with %s in %s', async (_, name, options) => {
  const host = hostNamed(name)
  const tsconfig = { compilerOptions: { target: 'es2022', module: 'commonjs', isolatedModules: true } }
  const suite = new Suite(host, { 'api.ts': API, 'tsconfig.json': tsconfig }, { ...options, guard: true })
  const modes = [[], host.runner === 'jest' ? ['--coverage'] : ['--coverage', '--coverage.provider=istanbul']]
  const write = lines => suite.write({ 'a.test.ts': ["import * as api from './api'", ...lines].join('\n') })

  write(NAMES.map(fn => testOf(fn, fn)))
  const allowances = []
  for (const args of modes) {
    const { report } = await suite.test(args)
    allowances.push(report.tests.map(({ errors }) => /allowException\(.*/.exec(errors[0].message)[0]))
  }
  expect(allowances[1]).toEqual(allowances[0])

  // The allowance is also to outlast an edit of the file.
  suite.write({ 'api.ts': `// A new line.\n${API}` })
  write([
    `import { allowException } from 'expect-no-throw/${host.runner}/guard'`,
    ...NAMES.flatMap((fn, n) => [
      testOf(`pass: ${fn}`, fn, allowances[0][n]),
      testOf(`error: the crash of ${fn}Too`, `${fn}Too`, allowances[0][n]),
    ]),
  ])
  for (const args of modes) expectTitledResults(await suite.test(args))
})
