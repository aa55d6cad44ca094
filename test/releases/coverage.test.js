import { describe, expect, test } from 'vitest'
import { fixtures, hosts } from '../support/harness.js'
import { Suite } from '../support/suite.js'

describe.each(hosts)('$name', host => {
  const isJest = host.runner === 'jest'

  async function coverageOf(provider, caught, guard) {
    const files = {
      ...fixtures(),
      'store.js': `function load(post, fallback = 'none') {
          try {
            return post.title ? post.title : fallback
          } catch {
            return fallback
          }
        }
        function unused() {
          return 1
        }
        export { load, unused }`,
      'a.test.js': `import { checkNoThrow } from 'ADAPTER'
        import { load } from './store.js'
        test('before', () => void load({ title: 'a' }))
        test('check', () => expect(checkNoThrow(load, undefined, { caught: ${caught} }).kind).toBe('${caught ? 'fail' : 'pass'}'), 60_000)
        test('after', () => void load({ title: 'b' }))`,
    }
    const config = isJest
      ? {
          collectCoverage: true,
          coverageProvider: provider,
          collectCoverageFrom: ['store.js'],
          coverageReporters: ['json'],
        }
      : { coverage: { enabled: true, provider, include: ['store.js'], reporter: ['json'] } }
    const suite = new Suite(host, files, { config, guard })
    const { code, output } = await suite.test()
    expect(code, output).toBe(0)
    const [{ s, f, b }] = Object.values(JSON.parse(suite.read('coverage/coverage-final.json')))
    return { s, f, b }
  }

  test.each(['v8', isJest ? 'babel' : 'istanbul'])(
    'the figures of %s coverage do not change',
    async provider => {
      const unwatched = await coverageOf(provider, false, false)
      expect(Object.values(unwatched.f)).toEqual([3, 0])
      expect(await coverageOf(provider, true, false)).toEqual(unwatched)
      expect(await coverageOf(provider, true, true)).toEqual(unwatched)
    },
  )
})
