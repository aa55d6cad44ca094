import { cpSync, mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { blocks } from '../support/docs.js'
import { hostNamed } from '../support/harness.js'
import { packagesOf } from '../support/hosts.js'
import { Project } from '../support/project.js'

// Vite builds each of these by itself. `assert` makes the plugin print the file anew.
const SYNTAX = {
  'cast.ts':
    'const item: { count: unknown } = { count: 1 }; (item.count as number)++; export const result = item.count',
  'sealed.ts': 'const sealed = (type: unknown) => {}; export @sealed class A {}; export const result = 2',
  'computed.ts':
    "const log = (...all: unknown[]) => {}; class A { @log ['size']() { return 2 } }; export const result = new A().size()",
  'parameter.ts':
    'const inject = () => (...all: unknown[]) => {}; @inject() export class A { constructor(@inject() readonly n = 2) {} }; export const result = new A().n',
  'legacy.ts':
    'const make = () => ({ log(...all: unknown[]) {} }); class A { @make().log size = 2 }; export const result = new A().size',
  'attributes.js': "import data from './data.json' assert { type: 'json' }\nexport const result = data.n",
}

describe.each([7, 8])('the Vite plugin on Babel %i', major => {
  test('builds what Vite builds', async () => {
    const { folder } = hostNamed('vitest4')
    const checked = code =>
      `import { assert } from 'expect-no-throw/contracts'\n${code}\nassert((result > 1))`
    const project = new Project(folder, {
      ...Object.fromEntries(Object.entries(SYNTAX).map(([name, code]) => [name, checked(code)])),
      'data.json': { n: 2 },
      'tsconfig.json': { compilerOptions: { experimentalDecorators: true } },
      'build.mjs': `import { build } from 'vite'
        import contracts from 'expect-no-throw/contracts/vite'
        for (const entry of ${JSON.stringify(Object.keys(SYNTAX))}) {
          const [{ output }] = await build({ plugins: [contracts()], logLevel: 'error', build: { write: false, minify: false, lib: { entry, formats: ['es'] } } })
          const { result } = await import('data:text/javascript,' + encodeURIComponent(output[0].code))
          console.log(entry, result, output[0].code.includes('"result > 1"'))
        }`,
    })
    if (major === 8) {
      const own = 'node_modules/expect-no-throw'
      cpSync(join(folder, own), join(project.root, own), { recursive: true })
      mkdirSync(join(project.root, 'node_modules/@babel'))
      symlinkSync(join(packagesOf('babel8'), '@babel/core'), join(project.root, 'node_modules/@babel/core'))
    }
    const { stdout } = await project.must(hostNamed('vitest5').node, ['build.mjs'])
    expect(stdout.trim().split('\n')).toEqual(Object.keys(SYNTAX).map(name => `${name} 2 true`))
  })
})

test.each(['rollup-plugin-typescript2', '@rollup/plugin-typescript'])(
  'the recipe for Rollup works with %s',
  async name => {
    const { code } = blocks.find(block => block.file === 'rollup.config.mjs')
    const project = new Project(hostNamed('rollup').folder, {
      'rollup.config.mjs': code.replace('rollup-plugin-typescript2', name),
      'tsconfig.json': {
        compilerOptions: {
          strict: true,
          target: 'es2022',
          module: 'esnext',
          moduleResolution: 'bundler',
          types: [],
        },
      },
      'src/index.ts': `import { assert, requires } from 'expect-no-throw/contracts'
      export function half(n: number | undefined): number {
        requires(n !== undefined && n > 0)
        assert(n < 1e9, 'dropped')
        return n / 2
      }`,
    })
    await project.must(process.execPath, ['../node_modules/rollup/dist/bin/rollup', '-c', '-o', 'out.mjs'], {
      NODE_ENV: 'production',
    })
    expect(project.read('out.mjs')).not.toContain('dropped')
    const { stderr } = await project.run(process.execPath, [
      '-e',
      "import('./out.mjs').then(({ half }) => half(-1))",
    ])
    expect(stderr).toContain('expected n !== undefined && n > 0\n  n  -1')
  },
)
