// The guard changes no global that its list of patches does not name, and undoes what it can.
import { describe, expect, test } from 'vitest'
import { LASTING_PATCHES, TEMPORARY_PATCHES } from '../../src/core/base/patch-list.ts'
import { configFor } from '../support/environments.js'
import { fixture, hosts } from '../support/harness.js'
import { Suite } from '../support/suite.js'

function isIn(patches, name) {
  const listed = Object.keys(patches).flatMap(entry => entry.replace(/^\w+: /, '').split(', '))
  if (/^fs\.\w+Sync$/.test(name)) return listed.some(entry => entry.startsWith('fs.statSync'))
  return listed.includes(name) || listed.includes(name.replace('globalThis.', ''))
}

// Both runners begin with the larger file. The second looks with the first's eyes, once the guard has left.
const FIRST = `import { noteChanges } from './globals.js'
  import 'ADAPTER'
  process.getBuiltinModule('vm').runInThisContext('globalThis').kept = { noteChanges }
  test('guarded', () => noteChanges('during'))
  ${' '.repeat(500)}`
const SECOND = `test('unguarded', async () => {
  await new Promise(resolve => setTimeout(resolve, 50))
  process.getBuiltinModule('vm').runInThisContext('globalThis').kept.noteChanges('after')
})`

describe.each(hosts)('$name', host => {
  const isJest = host.runner === 'jest'

  async function changesIn(dom, guard) {
    const line = guard ? (isJest ? "require('ADAPTER')" : "import 'ADAPTER'") : ''
    const files = {
      'globals.js': fixture('globals'),
      'a.test.js': FIRST.replace("import 'ADAPTER'", line),
      'b.test.js': SECOND,
    }
    const config = {
      ...(dom && configFor(host, dom)),
      ...(isJest
        ? { maxWorkers: 1, setupFilesAfterEnv: [] }
        : { isolate: false, fileParallelism: false, setupFiles: [] }),
    }
    if (isJest) config.testEnvironmentOptions = { ...config.testEnvironmentOptions, globalsCleanup: 'off' }
    const suite = new Suite(host, files, { config, guard: true })
    const { code, output } = await suite.test()
    expect(code, output).toBe(0)
    return ['during', 'after'].map(moment => JSON.parse(suite.read(`${moment}.json`)))
  }

  test.each([undefined, 'jsdom'])('with the DOM %s', async dom => {
    const [ofRunner, guarded] = [await changesIn(dom, false), await changesIn(dom, true)]
    const [during, after] = guarded.map((names, index) =>
      names.filter(name => !ofRunner[index].includes(name)),
    )
    expect(during).toEqual(expect.arrayContaining(['process.emit', 'inspector.Session.prototype.post']))
    expect(during.filter(name => !isIn(TEMPORARY_PATCHES, name) && !isIn(LASTING_PATCHES, name))).toEqual([])
    expect(after.filter(name => !isIn(LASTING_PATCHES, name))).toEqual([])
    // Any patch of `process.emit` would keep a sandbox of Jest alive.
    expect(after.includes('process.emit')).toBe(!isJest)
  })
})
