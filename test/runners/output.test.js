import { stripVTControlCharacters } from 'node:util'
import { beforeAll, describe, expect, test } from 'vitest'
import { BABEL_TYPESCRIPT, hosts } from '../support/harness.js'
import { Suite } from '../support/suite.js'

const FILES = {
  'store.js': `class DiskFullError extends Error {}
function flush() {
  throw new Error('sector ' + 'unreadable')
}
function save() {
  try {
    flush()
  } catch (cause) {
    throw new DiskFullError('disk ' + 'is full', { cause })
  }
}
async function load() {
  await new Promise(resolve => setTimeout(resolve))
  throw new TypeError('no ' + 'title')
}
export { DiskFullError, load, save }`,
  'store.test.js': `import { DiskFullError, load, save } from './store.js'
test('sync', () => {
  expect(save).toNotThrow(DiskFullError, 'saves a draft')
})
test('async', async () => {
  await expect(load).toNotThrow(DiskFullError)
})`,
}

const FAIL = `NoThrowAssertionError: saves a draft
FAIL: the function threw the named exception.

  Named:     DiskFullError
  Thrown:    DiskFullError: disk is full
  Caused by: Error: sector unreadable
`
const ERROR = `UnexpectedThrowError: ERROR: the function threw something other than the named exception, so the test has no answer.

  Named:  DiskFullError
  Thrown: TypeError: no title
`

describe.each(hosts)('$name', host => {
  test('the report has the exception behind the verdict of a check, also from a worker', async () => {
    const source = `test('lines', () => expect(() => { throw Object.assign(new RangeError('one {a}\\ntwo'), { code: 1 }) }).toNotThrow())
      test('no error', () => expect(() => { throw 404 }).toNotThrow(TypeError))
      test('no verdict', () => expect(1).toBe(2))`
    const files = { 'a.test.js': source, 'b.test.js': "test('b', () => {})" }
    const { report } = await new Suite(host, files).test(['--maxWorkers=2'])
    expect(report.tests.flatMap(({ errors }) => errors.map(({ thrown }) => thrown))).toEqual([
      { name: 'RangeError', message: 'one {a}\ntwo' },
      { name: 'number', message: '404' },
      undefined,
    ])
  })

  test('a log under toRunCleanly keeps its text and its line', async () => {
    const outputOf = async matcher => {
      const source = `test('a', async () => {\n  await expect(() => console.error('will %s', 'retry')).${matcher}()\n}, 60_000)`
      const config = host.runner === 'vitest' ? { printConsoleTrace: true } : {}
      const { output } = await new Suite(host, { 'a.test.js': source }, { config }).test()
      return /will retry[^]*?(?:at|❯) .*/.exec(output)[0].replace(/(?<=expect\().*/, '')
    }
    const output = await outputOf('toRunCleanly')
    expect(output).toBe(await outputOf('toNotThrow'))
    expect(output).toContain('a.test.js:2')
  })

  test('the line that threw is right in TypeScript, below an odd path', async () => {
    const files = {
      'my proj (copy)/shape.ts': `type Shape = {\n  size: number\n}\n\nexport function area(shape?: Shape): number {\n  return shape!.size\n}`,
      'my proj (copy)/shape.test.ts':
        "import { area } from './shape'\ntest('area', () => expect(area).toNotThrow())",
      'babel.config.json': BABEL_TYPESCRIPT,
    }
    const { output, report } = await new Suite(host, files).test()
    expect(output).toMatch(/The line that threw[^]*? 6 ?\| +return shape!\.size\n +\| +\^/)
    expect(report.tests[0].errors[0].stack).toMatch(/\[thrown here\].*my proj \(copy\)\/shape\.ts:6:\d+\)/)
  })

  describe.each([
    ['plain', { NO_COLOR: '1' }],
    ['in colour', { FORCE_COLOR: '1' }],
  ])('%s', (mode, env) => {
    let raw
    let output
    beforeAll(async () => {
      raw = (await new Suite(host, FILES, { reporter: false }).test([], env)).stderr
      output = stripVTControlCharacters(raw)
      if (host.runner === 'jest') output = output.replace(/^ {4}/gm, '')
    })

    test('gives the kind, the intent and the reason', () => {
      expect(raw.includes('\x1b[')).toBe(mode === 'in colour')
      expect(output).toContain(FAIL)
      expect(output).toContain(ERROR)
    })

    test('shows the test’s line as code, and then the lines that threw', () => {
      expect(output).toMatch(
        /3 ?\| +expect\(save\).*\n +\| +\^[^]*\[thrown here\].*store\.js:9:\d+[^]*\[caused by\].*store\.js:3:/,
      )
      expect(output).toMatch(/6 ?\| +await expect\(load\).*\n +\| +\^[^]*\[thrown here\].*store\.js:14:/)
    })

    test('shows the lines that threw as code too', () => {
      expect(output).toMatch(/The line that threw[^]*? 9 ?\| +throw new DiskFullError.*\n +\| +\^/)
      expect(output).toMatch(/The line that threw[^]*? 14 ?\| +throw new TypeError.*\n +\| +\^/)
    })

    test('says nothing twice, and has no frame of this package', () => {
      expect(output).not.toMatch(/name: 'Caused by'|^Caused by/m)
      for (const text of ['disk is full', 'sector unreadable', 'no title'])
        expect(output.split(text)).toHaveLength(2)
      expect(output).not.toMatch(/expect-no-throw.dist|no-throw-core/)
    })
  })
})
