import { cpSync, mkdirSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { CACHE_DIR, chromium, PROVIDER_IMPORT } from './chromium.js'
import { packagesOf } from './hosts.js'
import { Project } from './project.js'

export const REPORT_FILES = { json: 'out/kinds.json', junit: 'out/kinds.xml' }

/** Vitest's option `reporters`, for a config that a test writes itself. */
export const REPORTERS = `reporters: ['default', ['expect-no-throw/vitest/reporter', ${JSON.stringify(REPORT_FILES)}]]`

export const PLUGIN_IMPORT = "import guard from 'expect-no-throw/vitest/plugin'"

// Fixtures are written once, as modules. Most Jest users run CommonJS; every line keeps its number.
const toCommonJs = source =>
  source
    .replace(
      /^ *import (\{[^}]*\}|\w+) from ('[^']+')/gm,
      (_, names, from) => `const ${names.replaceAll(' as ', ': ')} = require(${from})`,
    )
    .replace(/^ *export (\{[^}]*\})/gm, 'module.exports = $1')

/**
 * MSW 3 and React Router 8 need Node 22 and ES modules. Their earlier releases serve the other hosts, and differ:
 * MSW 2 mocks `fetch` where MSW 3 mocks the socket, and React Router 7 can be required.
 */
const withEarlierReleases = source =>
  source
    .replace(/'msw(?=['/])/g, "'msw2")
    .replaceAll('onUnhandledFrame', 'onUnhandledRequest')
    .replaceAll("'react-router'", "'react-router7'")

function vitestConfig(test, { plugin, browser, plugins = '' }) {
  const lines = [`const config = ${JSON.stringify({ test })}`]
  lines.push(`config.plugins = [${plugins}]`)
  if (plugin) lines.push(PLUGIN_IMPORT, `config.plugins.unshift(guard(${plugin === true ? '' : plugin}))`)
  if (browser)
    lines.push(
      PROVIDER_IMPORT,
      `config.test.browser = ${chromium()}`,
      `Object.assign(config, ${JSON.stringify({ cacheDir: CACHE_DIR, ...browser })})`,
    )
  return [...lines, 'export default config'].join('\n')
}

/**
 * A project with the setup line and our reporter, in either runner. `ADAPTER` in a file stands for its entry.
 * `libraries` names a folder under test/hosts whose packages the project may import. `guard` chooses the guard's entry.
 * `plugin` is `true`, or the source of the plugin's options, and takes the setup line's place.
 * `plugins` is the source of other plugins.
 * `browser` is `true`, or more of Vite's config, and runs the tests in Chromium.
 */
export class Suite extends Project {
  constructor(
    host,
    files,
    {
      config = {},
      reporter = REPORT_FILES,
      esm = host.runner === 'vitest',
      libraries,
      browser,
      plugin,
      plugins,
      guard = Boolean(plugin),
    } = {},
  ) {
    const adapter = `expect-no-throw/${host.runner}${guard ? '/guard' : ''}`
    const needsEarlierReleases = libraries === 'libraries' && host.major !== 5
    function adapt(text) {
      const source = needsEarlierReleases ? withEarlierReleases(text) : text
      return (esm ? source : toCommonJs(source)).replaceAll("'ADAPTER'", `'${adapter}'`)
    }
    const sources = Object.entries(files).map(([path, content]) => [
      path,
      /\.js$/.test(path) ? adapt(content) : content,
    ])
    const reporters = [
      'default',
      ...(reporter ? [[`expect-no-throw/${host.runner}/reporter`, reporter]] : []),
    ]
    const configs = {
      vitest: {
        'vitest.config.mjs': vitestConfig(
          { globals: true, setupFiles: plugin ? [] : [adapter], reporters, ...config },
          { plugin, browser, plugins },
        ),
      },
      jest: { 'jest.config.json': { setupFilesAfterEnv: [adapter], reporters, ...config } },
    }
    super(host.folder, {
      'package.json': { private: true, type: esm ? 'module' : 'commonjs' },
      ...configs[host.runner],
      ...Object.fromEntries(sources),
    })
    if (libraries) symlinkSync(packagesOf(libraries), join(this.root, 'node_modules'), 'junction')
    this.host = host
    const bin = { vitest: 'vitest/vitest.mjs', jest: 'jest/bin/jest.js' }[host.runner]
    this.command = [
      ...(esm && host.runner === 'jest' ? ['--experimental-vm-modules'] : []),
      join(host.folder, 'node_modules', bin),
    ]
  }

  /** Gives the project a copy of this package, and other releases of the packages that the copy loads. */
  link(packages) {
    const own = 'node_modules/expect-no-throw'
    cpSync(join(this.host.folder, own), join(this.root, own), { recursive: true })
    for (const [name, source] of Object.entries(packages)) {
      const target = join(this.root, 'node_modules', name)
      mkdirSync(dirname(target), { recursive: true })
      symlinkSync(source, target, 'junction')
    }
  }

  /** Starts the package's command, as npx would. */
  startCommand(args = [], env = {}) {
    const bin = join(this.host.folder, 'node_modules/expect-no-throw/dist/no-throw-command.mjs')
    return this.start(this.host.node, [bin, ...args], { NO_COLOR: '1', ...env })
  }

  runCommand(args, env) {
    return this.startCommand(args, env).done
  }

  async test(args = [], env = { NO_COLOR: '1' }) {
    const once = this.host.runner === 'vitest' ? ['run'] : []
    const result = await this.run(this.host.node, [...this.command, ...once, ...args], env)
    const json = this.read(REPORT_FILES.json)
    return { ...result, report: json && JSON.parse(json), junit: this.read(REPORT_FILES.junit) }
  }
}
