import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { checkout, tool } from './hosts.js'

const TSC = { 5: join(checkout, 'node_modules/typescript/bin/tsc'), 7: tool('typescript/bin/tsc') }
const BARE_MATCHERS = "import * as matchers from 'expect-no-throw/matchers'\nexpect.extend(matchers)"

/** The ways in which a test file gets `expect`. */
export const WAYS = {
  vitest: [
    {
      title: 'vitest',
      adapter: 'vitest',
      types: [],
      header: `import { expect } from 'vitest'\n${BARE_MATCHERS}`,
    },
  ],
  jest: [
    {
      title: '@jest/globals',
      adapter: 'jest',
      types: [],
      header: `import { expect } from '@jest/globals'\n${BARE_MATCHERS}`,
    },
    { title: '@types/jest', adapter: 'jest', types: ['jest'], header: BARE_MATCHERS },
  ],
}

const guardSetup =
  adapter => `import { allowException, configureGuard, type GuardOptions, type Named } from 'expect-no-throw/${adapter}/guard'
const allow: Named = [RangeError, /disk/]
const options: GuardOptions = { allow, crashes: false }
configureGuard(options)
allowException({ code: 'ENOENT' })
// @ts-expect-error Something has to be named.
allowException()
// @ts-expect-error There is no such option.
configureGuard({ crash: false })`

const PLUGIN_SETUP = `import type { ViteUserConfig } from 'vitest/config' with { 'resolution-mode': 'import' }
import guard, { type PluginOptions } from 'expect-no-throw/vitest/plugin'
const options: PluginOptions = { leftovers: 'cancel', exclude: ['vendor/**', /gen/] }
export const config: ViteUserConfig = { plugins: [guard(), guard(options)] }
// @ts-expect-error An allowance belongs in a setup file.
guard({ allow: 'x' })`

const source = name => readFileSync(new URL(`../fixtures/types/${name}`, import.meta.url), 'utf8')

/** Compiles test/fixtures/types in `project`, and returns the errors in those files and in this package's declarations. */
export async function typeErrors(project, { way, typescript, resolution, type, guard }) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    noUncheckedIndexedAccess: true,
    target: 'es2022',
    module: resolution === 'bundler' ? 'esnext' : 'nodenext',
    moduleResolution: resolution,
    types: way.types,
  }
  project.write({
    'types/package.json': { type },
    'types/tsconfig.json': { compilerOptions },
    ...(guard && way.adapter === 'vitest' && { 'types/plugin.ts': PLUGIN_SETUP }),
    'types/setup.ts': guard ? guardSetup(way.adapter) : `import 'expect-no-throw/${way.adapter}'`,
    'types/matchers.ts': `${way.header}\n${source('matchers.ts')}`,
    ...Object.fromEntries(
      ['exactly.ts', 'functions.ts', 'contracts.ts'].map(name => [`types/${name}`, source(name)]),
    ),
  })
  const { output, stderr } = await project.run(process.execPath, [TSC[typescript], '-p', 'types'])
  // skipLibCheck would hide faults in our declarations, so the errors of other packages are left out here.
  const isOthers = error =>
    /^\S*node_modules\/(?!expect-no-throw\/)[^\s]*\(\d/.test(error) &&
    !/expect-no-throw\/dist|Matchers/.test(error)
  return (
    stderr ||
    output
      .split(/^(?=\S)/m)
      .filter(error => !isOthers(error))
      .join('')
  )
}
