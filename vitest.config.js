import { configDefaults, defineConfig } from 'vitest/config'

const RELEASES = ['vitest3', 'vitest4', 'vitest5', 'jest29', 'jest30']
const UNDER_LOAD = 'test/releases/under-load.test.js'
// These test the package and its docs, for which one release of each runner is enough.
const OF_THE_PACKAGE = 'test/runners/{docs,entries,transform-builds,only-adds}.test.js'

/** Each test runs in all of `hosts`. The `otherHosts` are there for the tests that ask for one by its name. */
const project = (
  name,
  { include = `test/${name}/**/*.test.js`, exclude = [], hosts = [], otherHosts = [] },
) => ({
  test: {
    name,
    include: [include],
    exclude: [...configDefaults.exclude, ...exclude],
    globalSetup: hosts.length > 0 ? ['test/support/global-setup.js'] : [],
    provide: { hosts, otherHosts },
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
})

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      project('unit', {}),
      project('runners', { hosts: ['vitest4', 'jest30'] }),
      project('runners-in-other-releases', {
        include: 'test/runners/*.test.js',
        exclude: [OF_THE_PACKAGE],
        hosts: ['vitest3', 'vitest5', 'jest29', 'jest30-node24'],
      }),
      project('runners-in-node22', { include: 'test/runners/crash-table.test.js', hosts: ['jest30-node22'] }),
      project('releases', { exclude: [UNDER_LOAD], hosts: RELEASES, otherHosts: ['storybook'] }),
      project('under-load', {
        include: UNDER_LOAD,
        hosts: ['vitest4', 'vitest5', 'jest29', 'jest30-node24'],
      }),
      project('libraries', {
        hosts: RELEASES,
        otherHosts: ['jest30-node24', 'angular', 'native', 'next', 'workerd'],
      }),
      project('tools', { hosts: RELEASES, otherHosts: ['eslint9', 'runtimes', 'rollup'] }),
      project('browser', { hosts: ['browser', 'storybook'] }),
    ],
  },
})
