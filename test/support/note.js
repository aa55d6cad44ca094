import { stripVTControlCharacters } from 'node:util'
import { expect, test } from 'vitest'
import { describeTitles, fixture, fixtures } from './harness.js'
import { LIBRARY } from './library.js'
import { Suite } from './suite.js'

const FILES = { ...fixtures('note'), 'note-app.js': fixture('note-app'), ...LIBRARY }

/** Runs the fixture of the note on a red test. */
export function describeNote(name, host, options) {
  const start = files => new Suite(host, files, options).test()
  describeTitles(name, FILES, start, run => {
    const errorsOf = words =>
      run()
        .report.tests.filter(({ name }) => name.includes(words))
        .flatMap(({ errors }) => errors)

    test('what is shown elsewhere, or is another’s, gets no note', () => {
      expect(errorsOf('no note')).toHaveLength(8)
      expect(errorsOf('no note').filter(({ message }) => message.includes('During this test'))).toEqual([])
    })

    test('the last three are listed', () =>
      expect(errorsOf('5 exceptions')[0].message.match(/Error: \w$|and 2 before/gm)).toEqual([
        'Error: c',
        'Error: d',
        'Error: e',
        'and 2 before',
      ]))

    test('the report and the summary have its first exception, and the runner keeps its diff and its code frame', () => {
      expect(errorsOf('a route')[0].caught).toEqual({
        name: 'RangeError',
        message: 'no such column: nmae',
        thrownAt: options.browser ? 'note-app.js' : 'note-app.js:4',
      })
      expect(run().output).toMatch(/^ {4}caught RangeError: no such column: nmae$/m)
      expect(stripVTControlCharacters(run().output)).toMatch(/Expected: 200\s+Received: 500|- 200\s+\+ 500/)
      expect(run().output).toMatch(/\d ?\| .*expect\(handle\(listUsers\)\)/)
      if (options.plugin) expect(errorsOf('a route')[0].message).toContain('caught in note-app.js:10')
    })
  })
}
