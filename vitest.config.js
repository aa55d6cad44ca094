import { defineConfig } from 'vitest/config'

const RELEASES = ['vitest3', 'vitest4', 'vitest5', 'jest29', 'jest30']

const project = (name, folders, hosts = []) => ({
  test: {
    name,
    include: folders.map(folder => `test/${folder}/**/*.test.js`),
    globalSetup: hosts.length > 0 ? ['test/support/global-setup.js'] : [],
    provide: { hosts },
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
})

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      project('unit', ['unit']),
      project('runners', ['runners', 'package'], ['vitest4', 'jest30']),
      project('matrix', ['runners'], ['vitest3', 'vitest5', 'jest29', 'jest30-node24']),
      project('node22', ['runners/crashes'], ['jest30-node22']),
      project('thorough', ['thorough', 'ecosystem'], RELEASES),
      project('figures', ['figures'], ['vitest3', 'vitest4', 'vitest5', 'storybook']),
      project('integrations', ['integrations'], ['workerd', 'next']),
      project('angular', ['angular'], ['vitest3', 'vitest4', 'vitest5', 'angular']),
      project('native', ['native'], ['native']),
      project('consumers', ['consumers'], [...RELEASES, 'eslint9', 'runtimes', 'rollup']),
      project('browser', ['browser'], ['browser', 'storybook']),
      project('stress', ['stress'], ['vitest4', 'vitest5', 'jest29', 'jest30-node24']),
    ],
  },
})
