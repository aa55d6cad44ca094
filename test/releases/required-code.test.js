// Under the plugin, user code that is loaded with `require` turns the debugger on, and nothing else does.
import { describe } from 'vitest'
import { describeTitles, hostsOf } from '../support/harness.js'
import { LIBRARY } from '../support/library.js'
import { Suite } from '../support/suite.js'

const ROUTES = `exports.titleOf = post => { try { return post.title } catch {} }
  exports.list = () => { try { throw new RangeError('no such column') } catch { return 500 } }
  exports.exists = file => { try { return Boolean(require('node:fs').statSync(file)) } catch { return false } }`

const APP = { 'routes.cjs': ROUTES, 'app.cjs': "module.exports = { routes: require('./routes.cjs') }" }

const REQUIRING = {
  'at-the-top.test.js': `const { list, titleOf } = require('./routes.cjs')
    test('error: a crash', () => void titleOf())
    test('plain fail: the note says "RangeError: no such column"', () => expect(list()).toBe(200))
    test('pass: an exception that is no crash', () => expect(list()).toBe(500))
    test('pass: a getter that only the debugger runs cannot answer', () => {
      try { throw new (class extends Error { get message() { return this.body.text } })() } catch {}
    })`,
  'by-an-import.test.js': `import app from './app.cjs'
    test('error: a crash', () => void app.routes.titleOf())`,
  'in-a-test.test.js': `import fs from 'node:fs'
    test('error: a crash, after many looks for a file', () => {
      const stat = vi.spyOn(fs, 'lstatSync')
      const { exists, titleOf } = require('./routes.cjs')
      for (let n = 0; n < 3000; n++) exists('missing')
      titleOf()
      stat.mockRestore()
    })
    test('pass: the spy is gone', async () => {
      expect(vi.isMockFunction(fs.lstatSync)).toBe(false)
      expect(vi.isMockFunction((await import('node:fs')).lstatSync)).toBe(false)
    })`,
}

// While the debugger is on, the guard wraps `post`.
const NOT_REQUIRING = {
  'settings.json': {},
  'excluded.cjs': ROUTES,
  'a.test.js': `import { Session } from 'node:inspector'
    import { types } from 'node:util'
    const isDebuggerOn = () => types.isProxy(Session.prototype.post)
    test.each(['library', './settings.json', './excluded.cjs'])('pass: %s leaves the debugger off', id => {
      require(id)
      expect(isDebuggerOn()).toBe(false)
    })
    test('pass: user code turns it on', () => {
      require('./routes.cjs')
      expect(isDebuggerOn()).toBe(true)
    })`,
}

describe.each(hostsOf('vitest'))('$name', host => {
  const run = (config, plugin) => files => new Suite(host, files, { plugin, config }).test()

  for (const config of [
    { pool: 'forks' },
    { pool: 'vmThreads' },
    { pool: 'threads', isolate: false, fileParallelism: false },
  ])
    describeTitles(JSON.stringify(config), { ...APP, ...REQUIRING }, run(config, true))

  describeTitles(
    'what needs no debugger',
    { ...APP, ...LIBRARY, ...NOT_REQUIRING },
    run({}, "{ exclude: 'excluded.cjs' }"),
  )
})
