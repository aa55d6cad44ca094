import { parseAst } from 'vite'
import { describe, expect, test, vi } from 'vitest'
import guard from '../../src/vitest/plugin/index.ts'

describe('the plugin', () => {
  const CODE = 'export const titleOf = post => post.title'

  function transform(id, { options, code = CODE, plugins = [{ name: 'vitest' }] } = {}) {
    const plugin = guard(options)
    plugin.configResolved({
      root: '/app',
      cacheDir: '/app/.cache',
      optimizeDeps: {},
      plugins: [...plugins, plugin],
    })
    return plugin.transform.handler.call(
      { parse: parseAst, getCombinedSourcemap: () => ({ mappings: '' }) },
      code,
      id,
    )
  }

  test.each([
    ['/app/src/a.ts', true],
    ['/app/Page.vue?vue&type=script&lang.ts', true],
    ['/shared/a.js', true],
    ['/app/node_modules/library/a.js', false],
    ['/app/.cache/deps/react.js?v=1', false],
    ['\0virtual', false],
    ['/app/a.js?raw', false],
    ['/app/vendor/old/a.js', false],
    ['/app/src/a.generated.ts', false],
  ])('instruments %s: %s', (id, isInstrumented) =>
    expect(Boolean(transform(id, { options: { exclude: ['vendor/**', /generated/g] } }))).toBe(
      isInstrumented,
    ),
  )

  test.each([
    [['src/**', '!src/keep/**'], { 'src/a.js': false, 'src/keep/a.js': true, 'lib/a.js': true }],
    [['!src/keep/**', /src/], { 'src/a.js': false, 'src/keep/a.js': true, 'lib/a.js': true }],
    ['!src/**', { 'src/a.js': true, 'lib/a.js': false }],
    ['src/!(a).js', { 'src/a.js': true, 'src/b.js': false }],
    ['/app/src/**', { 'src/a.js': false, 'lib/a.js': true }],
  ])('with exclude: %o, it instruments %j', (exclude, wanted) => {
    const isInstrumented = path => Boolean(transform(`/app/${path}`, { options: { exclude } }))
    expect(Object.fromEntries(Object.keys(wanted).map(path => [path, isInstrumented(path)]))).toEqual(wanted)
  })

  test('one instance serves a project, though another project that it is in has its own', () => {
    const [shared, own] = [guard(), guard()]
    const configs = [[shared], [shared, own]].map(plugins => ({
      root: '/app',
      optimizeDeps: {},
      plugins: [{ name: 'vitest' }, ...plugins],
    }))
    configs.forEach(shared.configResolved)
    const context = { parse: parseAst, getCombinedSourcemap: () => ({ mappings: '' }) }
    const isInstrumentedIn = config =>
      Boolean(shared.transform.handler.call({ ...context, environment: { config } }, CODE, '/app/a.js'))
    expect(configs.map(isInstrumentedIn)).toEqual([true, false])
  })

  test('does nothing outside Vitest', () => expect(transform('/app/a.js', { plugins: [] })).toBeUndefined())

  test('leaves a file that cannot be parsed, and says so', () => {
    const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true)
    const result = transform('/app/src/a.js', { code: 'const = () => {' })
    const lines = write.mock.calls.flat()
    write.mockRestore()
    expect([result, lines]).toEqual([
      undefined,
      [expect.stringMatching(/^expect-no-throw: src\/a.js could not be parsed.*\n$/)],
    ])
  })

  test('says once that it does not recognise the crashes of other browsers', () => {
    const plugin = guard()
    const vite = { config: { plugins: [{ name: 'vitest' }, plugin] } }
    const vitest = { logger: { warn: vi.fn() }, projects: [{ config: {} }], onTestsRerun() {} }
    const countAfter = name => {
      const config = { root: '/app', setupFiles: [], browser: { enabled: true, name } }
      plugin.configureVitest({ project: { provide() {}, vite, vitest, config } })
      return vitest.logger.warn.mock.calls.length
    }
    expect(['chromium', 'firefox', 'webkit'].map(countAfter)).toEqual([0, 1, 1])
  })

  test.each([
    [{ allow: 'x' }, 'configureGuard({ allow })'],
    [{ crash: false }, "no option 'crash'"],
    [{ exclude: [1] }, 'a glob'],
    [{ wait: -1 }, 'milliseconds'],
    [{ assertions: true, crashes: false }, 'assertions: true needs'],
    ['cancel', 'must be an object'],
  ])('refuses %j', (options, words) => expect(() => guard(options)).toThrow(words))
})
