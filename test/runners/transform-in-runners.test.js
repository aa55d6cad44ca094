import { createRequire } from 'node:module'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { BABEL_TYPESCRIPT, hosts } from '../support/harness.js'
import { packagesOf } from '../support/hosts.js'
import { REPORT_FILES, Suite } from '../support/suite.js'

const FILES = {
  'stock.ts': `import { contract, requires as needs } from 'expect-no-throw/contracts'
interface Item {
  name: string
}
export function take(stock: Item[], count: number): void {
  needs(count > 0 && stock.length >= count)
}
export const half = contract({ requires: (n: number) => n > 0 && n % 2 === 0 }, (n: number) => n / 2)`,
  'view.jsx': `const React = { createElement: (...parts) => parts }
export function view(rows) {
  const list = <ul>{rows}</ul>
  const count = rows.length // #dump(count)
  // #assert(count > 0, 'a list has rows')
  return list
}`,
  'a.test.js': `import { half, take } from './stock'
import { view } from './view'
test('take', () => expect(() => take([{ name: 'tea' }], 77)).toNotThrow())
test('half', () => expect(() => half(3)).toNotThrow())
test('view', () => expect(() => view([])).toNotThrow())`,
}

function configure(suite, options) {
  if (suite.host.runner === 'jest') {
    const plugins = [
      ...(options ? [['expect-no-throw/contracts/babel', options]] : []),
      ...BABEL_TYPESCRIPT.plugins,
    ]
    return suite.write({ 'babel.config.json': { ...BABEL_TYPESCRIPT, plugins } })
  }
  const test = {
    globals: true,
    setupFiles: ['expect-no-throw/vitest'],
    reporters: ['default', ['expect-no-throw/vitest/reporter', REPORT_FILES]],
    coverage: { provider: 'istanbul', reportOnFailure: true },
    ...(suite.host.major === 4 && { experimental: { fsModuleCache: true, fsModuleCachePath: 'cache' } }),
    ...(suite.host.major === 5 && { fsModuleCache: true, fsModuleCachePath: 'cache' }),
  }
  // The options come from outside the config, where no cache that hashes that file can see them.
  suite.write({
    'options.json': options ?? 'null',
    'vitest.config.mjs': `import { readFileSync } from 'node:fs'
      import contracts from 'expect-no-throw/contracts/vite'
      const options = JSON.parse(readFileSync('options.json', 'utf8'))
      export default { plugins: [options && contracts(options)], oxc: { jsx: { runtime: 'classic' } }, test: ${JSON.stringify(test)} }`,
  })
}

const stacksOf = ({ report }) => report.tests.map(entry => entry.errors[0]?.stack ?? entry.kind)

describe.each(hosts)('$name', host => {
  // The coverage provider is installed for the checkout's own Vitest only.
  const coverage = host.runner === 'jest' || host.major === 4 ? ['--coverage'] : []

  test('conditions are explained at their lines, with coverage on, and a changed option takes effect', async () => {
    const suite = new Suite(host, FILES)
    configure(suite, { comments: true })
    const run = await suite.test(coverage)
    const [take, half, view] = stacksOf(run)
    expect(take, run.output).toMatch(
      /expected count > 0 && stock\.length >= count\n.*stock\.length {2}1\n.*count {9}77\n[^]*\[thrown here\].*stock\.ts:6:/,
    )
    expect(half).toMatch(/requires n > 0 && n % 2 === 0\n.*n % 2 {2}1\n/)
    expect(view).toMatch(
      /a list has rows: expected count > 0\n.*count {2}0\b[^]*\[thrown here\].*view\.jsx:5:/,
    )
    expect(run.output).toMatch(/5 ?\| +\/\/ #assert\(count > 0/)
    expect(run.output).toContain('view.jsx:4 count = 0')
    if (coverage.length > 0) expect(run.output).toMatch(/stock\.ts +\| +\d+/)

    configure(suite, { comments: 'stock.ts' })
    expect(stacksOf(await suite.test(coverage))[2]).toBe('pass')
  })

  test('without the plugin, a clause is quoted without coverage counters', async () => {
    const suite = new Suite(host, FILES)
    configure(suite, undefined)
    const [, half, view] = stacksOf(await suite.test(coverage))
    expect([half, view]).toEqual([expect.stringContaining('requires n > 0 && n % 2 === 0\n'), 'pass'])
  })
})

test.each(hosts)('$name: directives work in the factory of a mock', async host => {
  const mocks = host.runner === 'jest' ? 'jest' : 'vi'
  const source = `import { size } from './size.js'
    let mockCalls = 0 // #watch(mockCalls)
    ${mocks}.mock('./size.js', () => {
      let n = 1 // #watch(n)
      n = 2 // #dump(n)
      // #assert(n > 1)
      return { size: () => (mockCalls = n) }
    })
    test('mocked', () => expect(size()).toBe(2))`
  const suite = new Suite(host, { 'a.test.js': source, 'size.js': 'const size = () => 0\nexport { size }' })
  configure(suite, { comments: true })
  const { code, output } = await suite.test()
  expect([code, output]).toEqual([
    0,
    expect.stringMatching(/write n = 2\n[^]*n = 2\n[^]*write mockCalls = 2/),
  ])
})

test.each(hosts.filter(host => host.name === 'jest30-node24' || host.name === 'vitest5'))(
  'Babel 8 on $name',
  async host => {
    const { resolve } = createRequire(join(packagesOf('babel8'), 'index.js'))
    const suite = new Suite(host, FILES)
    suite.link({ '@babel/core': join(packagesOf('babel8'), '@babel/core') })
    if (host.runner === 'vitest') configure(suite, { comments: true })
    else {
      const options = {
        presets: [
          resolve('@babel/preset-typescript'),
          [resolve('@babel/preset-react'), { runtime: 'classic' }],
        ],
        plugins: [
          ['expect-no-throw/contracts/babel', { comments: true }],
          resolve('@babel/plugin-transform-modules-commonjs'),
        ],
        sourceMaps: 'inline',
      }
      suite.write({
        'babel8.cjs': `const babel = require('@babel/core')
        if (!babel.version.startsWith('8')) throw new Error('This is Babel ' + babel.version)
        exports.process = (code, filename) => babel.transformSync(code, { filename, ...${JSON.stringify(options)} })`,
        'jest.config.json': {
          ...JSON.parse(suite.read('jest.config.json')),
          transform: { '\\.[jt]sx?$': './babel8.cjs' },
        },
      })
    }
    const run = await suite.test()
    expect(stacksOf(run), run.output).toEqual([
      expect.stringMatching(/count {9}77\n[^]*stock\.ts:6:/),
      expect.stringMatching(/n % 2 {2}1\n/),
      expect.stringMatching(/count {2}0\b[^]*view\.jsx:5:/),
    ])
  },
)
