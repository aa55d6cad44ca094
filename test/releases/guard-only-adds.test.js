// Whatever is red with the plain setup line is red under the guard.
import { describe, test } from 'vitest'
import { configFor } from '../support/environments.js'
import { hosts } from '../support/harness.js'
import { expectGuardOnlyAdds, FILES } from '../support/only-adds.js'

describe.each(hosts)('$name', host => {
  test.each([
    ['Node', FILES],
    ['jsdom', FILES / 3],
  ])('generated files in %s', (place, count) => {
    const config = {
      ...(place === 'jsdom' && configFor(host, 'jsdom')),
      ...(host.runner === 'vitest' && { pool: 'vmThreads' }),
    }
    const guarded = [{ guard: true }, ...(host.name === 'vitest4' ? [{ plugin: true }] : [])]
    return expectGuardOnlyAdds(host, { count, place, options: { config }, guarded })
  })
})
