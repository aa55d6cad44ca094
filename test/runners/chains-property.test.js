// Whatever the shape of a dropped chain of promises, `background` waits for its late rejection.
import fc from 'fast-check'
import { test } from 'vitest'
import { expectTitledResults, hosts } from '../support/harness.js'
import { Suite } from '../support/suite.js'

// `$` stands for a promise that rejects in the end, and each shape is another such promise.
const SHAPES = [
  '(async () => $)()',
  '(async () => await $)()',
  '(async () => { await query("BEGIN"); return $ })()',
  '(async () => { await query("BEGIN"); await $ })()',
  '(async () => { try { return $ } finally { await null } })()',
  'query("BEGIN").then(() => $)',
  'query("BEGIN").finally(() => $)',
  'Promise.resolve().then(() => $)',
  'new Promise(resolve => resolve($))',
  '$.then(value => value)',
  '$.finally(() => {})',
  '$.catch(error => query("ROLLBACK").then(() => Promise.reject(error)))',
  'Promise.all([query("SELECT"), $])',
  'Promise.race([never, $])',
  'Promise.race([query("SELECT"), never]).then(() => $)',
]

const PRELUDE = `import net from 'node:net'
const never = new Promise(() => {})
const waiting = []
let server, socket
const query = sql => new Promise((resolve, reject) => {
  waiting.push(() => (sql === 'INSERT' ? reject(new RangeError('refused')) : resolve()))
  // Written from older code, as by a driver, so that the check has no work of its own to wait for.
})
let driver
beforeAll(async () => {
  server = net.createServer(peer => peer.pipe(peer))
  await new Promise(resolve => server.listen(0, '127.0.0.1', resolve))
  socket = net.connect(server.address().port, '127.0.0.1').on('data', () => waiting.shift()?.())
  driver = setInterval(() => waiting.length > 0 && socket.write('?'), 8)
})
afterAll(() => { clearInterval(driver); socket.destroy(); server.close() })`

const chain = fc
  .array(fc.constantFrom(...SHAPES), { minLength: 1, maxLength: 4 })
  .map(shapes => shapes.reduce((inner, shape) => shape.replace('$', () => inner), 'query("INSERT")'))

test.each(hosts)('$name: a dropped chain that ends in a late rejection is never a pass', async host => {
  const alone = SHAPES.map(shape => shape.replace('$', 'query("INSERT")'))
  const tests = [...alone, ...fc.sample(chain, { seed: 2026, numRuns: 40 })].map(
    code => `test(${JSON.stringify(`fail: ${code}`)}, () =>
      expect(() => void ${code}).toNotThrow(RangeError, { background: true, timeout: 60_000 }), 30_000)`,
  )
  expectTitledResults(await new Suite(host, { 'a.test.js': [PRELUDE, ...tests].join('\n') }).test())
})
