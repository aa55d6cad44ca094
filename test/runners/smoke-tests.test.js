import { describe, expect, test } from 'vitest'
import { describeTitles, fixtures, hosts } from '../support/harness.js'
import { LIBRARY } from '../support/library.js'
import { Suite } from '../support/suite.js'

const FILES = { ...fixtures('failed-results', 'caught-all'), ...LIBRARY }

describe.each(hosts)('$name', host =>
  describeTitles(
    'failed results, and every caught exception',
    FILES,
    files => new Suite(host, files).test(),
    run =>
      test('the report has the exception behind a result, and the line that threw', () => {
        const errorOf = words => run().report.tests.find(({ name }) => name.includes(words)).errors[0]
        expect(errorOf('GET /users')).toMatchObject({
          thrown: { name: 'QuotaError', message: 'over quota' },
          thrownAt: 'failed-results.test.js:8',
        })
        expect(errorOf('back at noon')).not.toHaveProperty('thrown')
      }),
  ),
)
