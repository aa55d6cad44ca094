// A small run of what test/releases/guard-only-adds.test.js does at length.
import { test } from 'vitest'
import { hosts } from '../support/harness.js'
import { expectGuardOnlyAdds } from '../support/only-adds.js'

test.each(hosts)('$name: generated files that are red without the guard are red with it', host => {
  const inVitest = host.runner === 'vitest'
  return expectGuardOnlyAdds(host, {
    count: 8,
    place: 'Node',
    options: { config: inVitest ? { pool: 'vmThreads' } : {} },
    guarded: [inVitest ? { plugin: true } : { guard: true }],
  })
})
