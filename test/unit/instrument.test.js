import { SourceMap } from 'node:module'
import vm from 'node:vm'
import fc from 'fast-check'
import { minifySync, parseAst } from 'vite'
import { expect, test } from 'vitest'
import { uninstrumented } from '../../src/core/base/uninstrumented.ts'
import { describeThrown } from '../../src/core/verdict/describe.ts'
import { insertionsFor } from '../../src/vitest/plugin/instrument.ts'
import { program } from '../support/functions.js'

function instrumented(source) {
  const { code = source, mappings } = insertionsFor(source, parseAst(source))?.applyTo(source, []) ?? {}
  return { code, map: mappings && { version: 3, sources: ['program.js'], names: [], mappings } }
}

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

const FORMS = {
  'as it is written': source => source,
  'without white space': source => minifySync('program.js', source, { compress: false, mangle: false }).code,
  minified: source => minifySync('program.js', source).code,
}

test.each(Object.keys(FORMS))(
  'a program %s does the same with and without instrumentation, and each crash that it catches is seen',
  async form => {
    let crashes = 0
    await fc.assert(
      fc.asyncProperty(program.map(FORMS[form]), async source => {
        // V8 gives an unknown name in `a => a || saev` the operator's place, and in a body with braces the statement's.
        fc.pre(!/(?:\|\||&&)saev/.test(source))
        const seen = new Set()
        const hooks = {
          caught: error => seen.add(error?.message),
          isPolled: () => true,
          returnedToPoller() {},
          made: error => error,
          combined: promises => promises,
          handler: handler => error => handler(error, seen.add(error?.message)),
        }
        const plain = await run({ code: source })
        const changed = instrumented(source)
        expect(await run(changed, hooks)).toEqual(plain)
        expect(await run(changed, undefined)).toEqual(plain)
        expect(uninstrumented(changed.code)).toBe(source)
        for (const line of plain.filter(text => /^(?:Type|Reference)Error/.test(text))) {
          expect(seen).toContain(/: (.*) at /.exec(line)[1])
          crashes++
        }
      }),
      { seed: 1, numRuns: 200 },
    )
    expect(crashes).toBeGreaterThan(100)
  },
)

test.each([
  'n => n > 0',
  '(a, b) => ({ sum: a + b })',
  'async id => load(id).catch(error => log(error))',
  '() => () => tell(1)',
  'function (n) { return n > 0 }',
])('a message quotes %s as it is written', source => {
  const fn = vm.runInNewContext(instrumented(`(${source})`).code)
  expect(String(fn)).not.toBe(source)
  expect(uninstrumented(String(fn))).toBe(source)
})

test('a verdict shows nothing of what is inserted in a function that V8 quotes', () => {
  const { code } = instrumented(
    'try { Reflect.construct(url => ({ url }), []) } catch (error) { note(error) }',
  )
  const shown = []
  vm.runInNewContext(code, { note: error => shown.push(describeThrown(error, 600)) })
  expect(shown).toEqual(['TypeError: url => … is not a constructor'])
})

test.each([
  'catch (error) {}',
  'catch{}',
  'catch ({ message }) {}',
  'catch (error) { error = 0 } finally {}',
])('with `%s`, the exception is reported once, with that place', clause => {
  const source = `try { throw 'lost' } ${clause}`
  const { code } = insertionsFor(source, parseAst(source), offset => `at ${offset}`).applyTo(source, [])
  const calls = []
  const hooks = { made: error => error, caught: (...args) => calls.push(args) }
  vm.runInNewContext(code, { __expectNoThrow__: hooks })
  expect(calls).toEqual([['lost', false, `at ${source.indexOf('catch')}`]])
})
