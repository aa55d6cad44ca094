import { SourceMap } from 'node:module'
import { join } from 'node:path'
import vm from 'node:vm'
import strip from '@rollup/plugin-strip'
import { build } from 'vite'
import { expect, test } from 'vitest'
import { bundle } from '../support/bundle.js'
import { configsOf } from '../support/docs.js'
import { hosts, hostsOf } from '../support/harness.js'
import { Project } from '../support/project.js'
import { Suite } from '../support/suite.js'

const SOURCES = {
  'main.ts': `import { affirm, assert, requires } from 'expect-no-throw/contracts'
    export function half(n: number): number {
      requires(n !== 1, 'kept')
      requires.positive(n)
      assert(dropped(n) as boolean)
      if (n > 0) assert.equal(dropped(n), 1)
      affirm(() => dropped(n))
      return n / 2
    }`,
  'renamed.tsx': `import { assert as check, contract } from 'expect-no-throw/contracts'
    import { assert } from './own'
    export const twice = contract({ old: () => dropped(), ensures: () => dropped() }, (n: number) => {
      check(dropped(<b />)) // #assert(globalThis.dropped)
      assert(n)
      return 2 * n
    })`,
  'own.js': "export function assert(n) { if (!n) throw new Error('its own') }",
  'only.js': "import { assert } from 'expect-no-throw/contracts'\nexport const same = n => (assert(n), n)",
}

const projectWith = files => new Project(hosts[0].folder, { ...SOURCES, ...files })

async function documentedConfig(project, command) {
  const { default: config } = await import(join(project.root, 'vite.config.mjs'))
  return { ...config({ command }), minify: true }
}

function expectOnlyPreconditions(code) {
  expect(code).not.toContain('dropped')
  const { half } = vm.runInNewContext(`${code}; bundled`)
  expect(half(4)).toBe(2)
  expect(() => half(1)).toThrow('kept')
  expect(() => half(0)).toThrow('positive')
}

test('with the documented config, a production bundle holds nothing of the assertions', async () => {
  const project = projectWith(configsOf('docs/transform.md'))
  const config = await documentedConfig(project, 'build')
  expect(await bundle(project.root, 'main.ts')).toContain('dropped')
  expectOnlyPreconditions(await bundle(project.root, 'main.ts', config))

  const code = await bundle(project.root, 'renamed.tsx', config)
  expect(code).not.toMatch(/dropped|an assertion does not hold/)
  expect(() => vm.runInNewContext(`${code}; bundled`).twice(0)).toThrow('its own')
  expect(await bundle(project.root, 'only.js', config)).not.toMatch(/Error|expect-no-throw/)
})

test('with the documented config, a worker is stripped too', async () => {
  const page = "export const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' })"
  const project = projectWith({
    ...configsOf('docs/transform.md'),
    'page.js': page,
    'worker.js': "import { half } from './main.ts'\npostMessage(half(self.n))",
  })
  const { plugins } = await documentedConfig(project, 'build')
  const { output } = await build({
    root: project.root,
    plugins,
    configFile: false,
    logLevel: 'error',
    build: { write: false, rollupOptions: { input: join(project.root, 'page.js') } },
  })
  const worker = String(output.find(({ fileName }) => fileName.includes('worker')).source)
  expect([worker.includes('kept'), worker.includes('dropped')]).toEqual([true, false])
})

test('@rollup/plugin-strip still drops assertions by name', async () => {
  const plugins = [strip({ include: '**/*.ts', functions: ['assert', 'assert.*', 'affirm'] })]
  expectOnlyPreconditions(await bundle(projectWith().root, 'main.ts', { plugins }))
})

test('a build without strip explains, and its source map points to the original', async () => {
  const project = projectWith(configsOf('docs/transform.md'))
  const code = await bundle(project.root, 'main.ts', {
    ...(await documentedConfig(project, 'serve')),
    sourcemap: 'inline',
  })
  const stack = vm.runInNewContext(`${code}\ntry { bundled.half(1) } catch (error) { error.stack }`)
  expect(stack).toContain('kept: expected n !== 1\n  n  1')
  const [line, column] = /:(\d+):(\d+)/.exec(stack).slice(1).map(Number)
  const map = new SourceMap(JSON.parse(Buffer.from(code.split('base64,').at(-1), 'base64')))
  expect(map.findOrigin(line, column)).toMatchObject({
    fileName: expect.stringMatching(/main\.ts$/),
    lineNumber: 3,
  })
})

test('the recipe for ts-jest works', async () => {
  const files = {
    'tsconfig.json': {
      compilerOptions: { target: 'es2022', module: 'commonjs', esModuleInterop: true, isolatedModules: true },
    },
    'a.test.ts': `import { requires } from 'expect-no-throw/contracts'
      type Size = number
      const size: Size = 3
      test('call', () => requires(size < 2))
      test('comment', () => {
        // #assert(size > 4)
      })`,
  }
  const suite = new Suite(hostsOf('jest')[0], { ...files, ...configsOf('docs/transform.md') })
  const { output } = await suite.test(['--config=jest.config.cjs'])
  expect(output).toMatch(
    /expected size < 2\n +size {2}3\n[^]*a\.test\.ts:4:[^]*expected size > 4\n +size {2}3\n/,
  )
})
