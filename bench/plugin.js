// The plugin beside the guard entry, each as a ratio to a run without the package.
import { configFor } from '../test/support/environments.js'
import { Suite } from '../test/support/suite.js'
import { copies, source } from './files.js'
import { ratios } from './measure.js'
import { raceSuites, usageOf } from './race-suites.js'

const ROUNDS = 3
// Wall time varies far more than CPU time.
const ROUNDS_IN_BROWSER = 9
const TARGET = { atMost: 1.25 }

const REACT = source('react-suite.js')
const DEPENDENCIES = ['react', '@testing-library/react', '@testing-library/user-event']
// In a browser, the guard entry cannot look for crashes.
const WITHOUT_CRASHES = "import { configureGuard } from 'ADAPTER'\nconfigureGuard({ crashes: false })"

export async function rowsOf(
  host,
  name,
  { files, config, setup = "import 'ADAPTER'", rounds = ROUNDS, ...options },
) {
  const suiteWith = (setupFile, more) =>
    new Suite(
      host,
      { ...files, 'setup.js': setupFile },
      {
        ...options,
        config: { ...config, maxWorkers: 1, setupFiles: ['./setup.js'] },
        guard: true,
        reporter: false,
        ...more,
      },
    )
  const suites = { none: suiteWith(''), entry: suiteWith(setup), plugin: suiteWith('', { plugin: true }) }
  // The first run in a browser bundles the dependencies.
  if (options.browser) for (const suite of Object.values(suites)) await usageOf(suite)
  const { none, entry, plugin } = await raceSuites(suites, rounds)
  // GNU time does not get the CPU time of all of Chromium's processes.
  const [key, unit] = options.browser ? ['wall', 'wall time'] : ['cpu', 'CPU']
  return [
    [`${name}: ${unit}, plugin`, ratios(plugin[key], none[key]), TARGET],
    [`${name}: ${unit}, guard entry`, ratios(entry[key], none[key])],
  ]
}

export async function plugin(host, browserHost) {
  const react = { files: copies(4, REACT), libraries: 'libraries' }
  return [
    ...(await rowsOf(host, 'React in jsdom', { ...react, config: configFor(host, 'jsdom') })),
    ...(await rowsOf(browserHost, 'React in Chromium', {
      ...react,
      files: copies(8, REACT),
      setup: WITHOUT_CRASHES,
      rounds: ROUNDS_IN_BROWSER,
      browser: { optimizeDeps: { include: DEPENDENCIES } },
    })),
  ]
}
