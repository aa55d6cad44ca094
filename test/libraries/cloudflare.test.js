// Cloudflare's runtime has Node's modules as stubs, some of which throw.
import { expect, test } from 'vitest'
import { describeTitles, hostNamed } from '../support/harness.js'
import { PLUGIN_IMPORT, REPORTERS, Suite } from '../support/suite.js'

const host = hostNamed('workerd')
// Miniflare is to talk to no server but the test's.
const ENV = { NO_COLOR: '1', CLOUDFLARE_CF_FETCH_ENABLED: 'false', WRANGLER_SEND_METRICS: 'false' }
const POOL =
  "cloudflareTest({ miniflare: { compatibilityDate: '2026-08-01', compatibilityFlags: ['nodejs_compat'] } })"

const MATCHERS = `import { expect, test } from 'vitest'
  import { checkNoThrow } from 'expect-no-throw'
  import * as matchers from 'expect-no-throw/matchers'
  test('pass: it runs in workerd', () => expect(navigator.userAgent).toBe('Cloudflare-Workers'))
  test('pass: the other entries', () => expect([checkNoThrow(() => null.x).kind, 'toNotThrow' in matchers]).toEqual(['fail', true]))
  test('fail: the named exception', () => expect(() => JSON.parse('{')).toNotThrow(SyntaxError))
  test('error: another (ReferenceError)', () => expect(async () => saev()).toNotReject(SyntaxError))
  test('usage: says "background: true needs"', () => expect(() => {}).toNotThrow(undefined, { background: true }))
  test('usage: says "caught: true needs"', () => expect(() => {}).toNotThrow(undefined, { caught: true }))`

const configOf = (plugins, test) => `${PLUGIN_IMPORT}
  import { cloudflareTest } from '@cloudflare/vitest-pool-workers'
  export default { plugins: [${plugins}], test: { ${REPORTERS}, ${test} } }`

describeTitles('the setup line', { 'a.test.js': MATCHERS }, files =>
  new Suite(host, {
    ...files,
    'vitest.config.mjs': configOf(POOL, "setupFiles: ['expect-no-throw/vitest']"),
  }).test([], ENV),
)

describeTitles(
  'a root guard()',
  {
    'worker/a.test.js': MATCHERS,
    'worker/b.test.js': `import { test } from 'vitest'
      import { allowException } from 'expect-no-throw/vitest/guard'
      test('pass: an allowance does no harm', () => allowException('meant'))`,
    'node/a.test.js':
      "import { test } from 'vitest'\ntest('error: a crash (ReferenceError)', () => { try { saev() } catch {} })",
  },
  files => {
    const projects = `projects: [
      { plugins: [${POOL}], test: { name: 'worker', include: ['worker/*'] } },
      { test: { name: 'node', include: ['node/*'] } },
    ]`
    return new Suite(host, { ...files, 'vitest.config.mjs': configOf('guard()', projects) }).test([], ENV)
  },
  run =>
    test('it says once where it is off', () =>
      expect(run().output.match(/^expect-no-throw: .*/gm)).toEqual([
        expect.stringMatching(/WAS OFF in worker.*, of the project "worker"\. Only the matchers work there/),
      ])),
)
