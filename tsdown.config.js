import { readFileSync } from 'node:fs'
import { defineConfig } from 'tsdown'

const BUNDLED = ['object-inspect', 'js-tokens']

const shared = {
  platform: 'neutral',
  target: 'es2022',
  fixedExtension: true,
  hash: false,
  dts: true,
  report: false,
  checks: { pluginTimings: false },
  inputOptions: { resolve: { mainFields: ['module', 'main'], aliasFields: [['browser']] } },
  deps: {
    neverBundle: [/^node:/, /^@babel\//, '@jest/globals', 'eslint', 'estree', 'expect', 'vitest'],
    onlyBundle: BUNDLED,
  },
}

const licenceOf = name =>
  `/*! Includes ${name}.\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8').trim()}\n*/`

// Under `automock`, Jest would replace each file of this package with a mock. This has to run
// before the adapter's first `require`, which is why it cannot stand in the source.
const JEST_FILES = [
  'index',
  'matchers',
  'jest',
  'no-throw-core',
  'no-throw-for-jest',
  'no-throw-rolldown-runtime',
]
const unmock = names => `for (const name of ${JSON.stringify(names)})
  require('@jest/globals').jest.unmock(\`./\${name}.cjs\`);`

const BANNERS = {
  core: BUNDLED.map(licenceOf).join('\n'),
  'jest.cjs': unmock(JEST_FILES),
  'jest-guard.cjs': unmock([...JEST_FILES, 'jest-guard', 'no-throw-guard']),
}

// The entries share these, so that they share their classes and a setup line loads few files.
// The first takes with it the sources that checks use, and the guard gets the others.
const CHUNKS = [
  { name: 'core', test: /src.(?:core.|matchers.|index)(?!.*\.d\.ts$)/ },
  { name: 'guard', test: /src.(?:guard|watch|baseline).(?!.*\.d\.ts$)/ },
  { name: 'for-jest', test: /src.jest.register\.ts$/ },
  { name: 'for-vitest', test: /src.vitest.register\.ts$/ },
  // Vite transforms a setup file, but not what that imports from a package. So the entry itself stays small.
  { name: 'guard-for-vitest', test: /src.vitest.guard.(?:install|required-code)\.ts$/ },
]

const matchers = (format, vitestEntries) => ({
  ...shared,
  format,
  entry: {
    index: 'src/index.ts',
    matchers: 'src/matchers/index.ts',
    jest: 'src/jest/index.ts',
    'jest-guard': 'src/jest/guard/index.ts',
    ...vitestEntries,
  },
  outputOptions: {
    banner: ({ name }) => BANNERS[`${name}.${format}`] ?? BANNERS[name] ?? '',
    // src/core/base/frames.ts knows this package's frames by the prefix.
    chunkFileNames: `no-throw-[name].${format === 'esm' ? 'mjs' : 'cjs'}`,
    codeSplitting: { groups: CHUNKS },
  },
})

// Each of these loads no other entry's code.
const standalone = (name, source) => ({ ...shared, format: ['esm', 'cjs'], entry: { [name]: source } })

export default defineConfig([
  matchers('esm', { vitest: 'src/vitest/index.ts', 'vitest-guard': 'src/vitest/guard/index.ts' }),
  matchers('cjs', { vitest: 'src/vitest/commonjs.ts', 'vitest-guard': 'src/vitest/guard/commonjs.ts' }),
  standalone('vitest-reporter', 'src/vitest/reporter/index.ts'),
  standalone('jest-reporter', 'src/jest/reporter/index.ts'),
  {
    ...standalone('no-throw-reuse-scripts', 'src/jest/guard/reuse-scripts.ts'),
    format: 'cjs',
    dts: false,
  },
  { ...standalone('vitest-plugin', 'src/vitest/plugin/index.ts'), format: 'esm', platform: 'node' },
  { ...standalone('vitest-plugin', 'src/vitest/plugin/commonjs.ts'), format: 'cjs', platform: 'node' },
  { ...standalone('no-throw-global-setup', 'src/vitest/plugin/global-setup.ts'), format: 'esm', dts: false },
  { ...standalone('no-throw-command', 'src/command/index.ts'), format: 'esm', platform: 'node', dts: false },
  {
    ...standalone('no-throw-run-jest', 'src/command/jest/index.ts'),
    format: 'cjs',
    platform: 'node',
    dts: false,
  },
  {
    ...standalone('no-throw-run-vitest', 'src/command/vitest/index.ts'),
    format: 'esm',
    platform: 'node',
    dts: false,
  },
  standalone('eslint', 'src/eslint/index.ts'),
  standalone('contracts', 'src/contracts/index.ts'),
  standalone('contracts-babel', 'src/transform/babel.ts'),
  standalone('contracts-vite', 'src/transform/vite.ts'),
])
