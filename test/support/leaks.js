import http from 'node:http'
import { afterAll, beforeAll } from 'vitest'
import { configFor } from './environments.js'
import { fixture } from './harness.js'
import { Suite } from './suite.js'

// Either file may come first, so each begins by looking at what the other has left.
const AFTERMATH = `const pause = ms => new Promise(resolve => setTimeout(resolve, ms))
test('pass: nothing of an earlier file goes on, and timers, frames and fetch still work', async () => {
  const before = thread.callbacks
  await pause(0).then(() => pause(100))
  if (nextFrame) await new Promise(resolve => nextFrame(resolve))
  if (!nextFrame) expect(await (await fetch(process.env.ADDRESS)).text()).toBe('ok')
  expect(thread.callbacks).toBe(before)
}, LONG)`

/** Two files full of leaks. `address` is that of a server which keeps connections alive. */
export function runLeaks(host, { leftovers, dom, config, address }) {
  const leaks = fixture('leaks').replace("test('error: a debounce", `${AFTERMATH}\n$&`)
  const source = leftovers === 'fail' ? leaks : leaks.replace(/'error: (.*?), says ".*?"'/g, "'pass: $1'")
  const files = {
    'setup.js': `import { configureGuard } from 'ADAPTER'\nconfigureGuard({ leftovers: '${leftovers}' })`,
    'leaks.test.js': source,
    'more-leaks.test.js': source,
  }
  const all = {
    ...(dom && configFor(host, dom)),
    [host.runner === 'jest' ? 'setupFilesAfterEnv' : 'setupFiles']: ['./setup.js'],
    maxWorkers: 1,
    ...config,
  }
  return new Suite(host, files, { config: all, guard: true, libraries: 'libraries' }).test([], {
    NO_COLOR: '1',
    ADDRESS: address,
  })
}

/** Serves the tests of this file, and returns a reader of its address. */
export function keepAliveServer() {
  const server = http.createServer((_, response) => response.end('ok'))
  beforeAll(() => new Promise(resolve => server.listen(0, '127.0.0.1', resolve)))
  afterAll(() => void server.close().closeAllConnections())
  return () => `http://127.0.0.1:${server.address().port}`
}
