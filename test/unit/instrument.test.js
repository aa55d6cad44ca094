import { SourceMap } from 'node:module'
import vm from 'node:vm'
import fc from 'fast-check'
import { parseAst } from 'vite'
import { describe, expect, test, vi } from 'vitest'
import guard from '../../src/vitest/plugin/index.ts'
import { instrument } from '../../src/vitest/plugin/instrument.ts'
import { program } from '../support/functions.js'

const instrumented = code => instrument(code, parseAst(code), 'program.js') ?? { code }

/** Runs a generated program, and returns what it did, with each crash's place in the original source. */
async function run({ code, map }, hooks) {
  const log = []
  function note(value) {
    const [, line, column] = /program\.js:(\d+):(\d+)/.exec(value?.stack) ?? []
    const entry = line && map && new SourceMap(map).findEntry(line - 1, column - 1)
    const place = entry ? `${entry.originalLine + 1}:${entry.originalColumn + 1}` : `${line}:${column}`
    // The text of a function is the one thing that changes.
    if (typeof value === 'function') return log.push('a function')
    log.push(line ? `${value.name}: ${value.message} at ${place}` : String(value))
  }
  await vm.runInNewContext(code, { note, __expectNoThrow__: hooks }, { filename: 'program.js' })
  return log
}

test('a program does the same with and without instrumentation, and each crash that it catches is seen', async () => {
  let crashes = 0
  await fc.assert(
    fc.asyncProperty(program, async source => {
      const seen = new Set()
      const hooks = {
        caught: error => seen.add(error?.message),
        isPolled: () => true,
        returnedToPoller() {},
        made: error => error,
        handler: handler => error => handler(error, seen.add(error?.message)),
      }
      const plain = await run({ code: source })
      expect(await run(instrumented(source), hooks)).toEqual(plain)
      expect(await run(instrumented(source), undefined)).toEqual(plain)
      for (const line of plain.filter(text => /^(?:Type|Reference)Error/.test(text))) {
        expect(seen).toContain(/: (.*) at /.exec(line)[1])
        crashes++
      }
    }),
    { seed: 1, numRuns: 300 },
  )
  expect(crashes).toBeGreaterThan(100)
})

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
    return plugin.transform.handler.call({ parse: parseAst }, code, id)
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
    plugin.configResolved({ optimizeDeps: {}, plugins: [{ name: 'vitest' }, plugin] })
    const vitest = { logger: { warn: vi.fn() } }
    const countAfter = name => {
      plugin.configureVitest({
        vitest,
        project: { provide() {}, config: { setupFiles: [], browser: { enabled: true, name } } },
      })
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
