import { describe, test } from 'vitest'
import { expectTitledResults, fixtures, hostNamed, hostsOf } from '../support/harness.js'
import { Suite } from '../support/suite.js'

const inJest = zone => {
  const [folder, setUp] = zone ? ['zone', 'setupZoneTestEnv'] : ['zoneless', 'setupZonelessTestEnv']
  return `require('jest-preset-angular/setup-env/${folder}').${setUp}()`
}
const inVitest = zone => `${zone ? "import 'zone.js'" : ''}
  import '@angular/compiler'
  import { NgModule, provideZoneChangeDetection } from '@angular/core'
  import { getTestBed } from '@angular/core/testing'
  import { BrowserTestingModule, platformBrowserTesting } from '@angular/platform-browser/testing'
  const Detection = NgModule({ providers: ${zone} ? [provideZoneChangeDetection()] : [] })(class {})
  getTestBed().initTestEnvironment([BrowserTestingModule, Detection], platformBrowserTesting())`

describe.each([...hostsOf('vitest'), hostNamed('angular')])('$name', host => {
  const isJest = host.runner === 'jest'
  test.each([
    { zone: true, guard: false },
    { zone: false, guard: false },
    { zone: true, guard: true },
    { zone: false, guard: true },
    ...(isJest ? [{ zone: true, guard: true, target: 'es2016' }] : []),
  ])('%j', async ({ zone, guard, target = 'es2022' }) => {
    const setup = ['./setup.js', `expect-no-throw/${host.runner}${guard ? '/guard' : ''}`]
    const files = {
      ...fixtures('angular', ...(zone && guard ? ['angular-await'] : [])),
      ...(guard && !zone ? fixtures('angular-strict') : {}),
      'service.js': "export function save() { throw new Error('the quota is used up') }",
      'setup.js': (isJest ? inJest : inVitest)(zone),
      'tsconfig.spec.json': {
        compilerOptions: {
          allowJs: true,
          isolatedModules: true,
          module: 'commonjs',
          target,
          outDir: 'out',
        },
      },
    }
    const options = isJest
      ? { config: { preset: 'jest-preset-angular', setupFilesAfterEnv: setup } }
      : { config: { environment: 'jsdom', setupFiles: setup }, libraries: 'angular' }
    expectTitledResults(await new Suite(host, files, { ...options, guard }).test())
  })
})
