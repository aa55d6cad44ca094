import { gzipSync } from 'node:zlib'
import { assert, requires } from 'expect-no-throw/contracts'
import invariant from 'tiny-invariant'
import { bundle } from '../test/support/bundle.js'
import { checkout } from '../test/support/hosts.js'
import { race, ratio } from './measure.js'

export async function contracts() {
  // Read from memory, so that the compiler cannot know the condition.
  const sizes = Int32Array.from({ length: 1024 }, (_, index) => index + 1)
  let made = 0
  const message = () => `message ${++made}`
  const speed = await race({
    assert(n) {
      while (n--) assert(sizes[n & 1023] > 0, message)
    },
    requires(n) {
      while (n--) requires(sizes[n & 1023] > 0, message)
    },
    invariant(n) {
      while (n--) invariant(sizes[n & 1023] > 0, message)
    },
  })
  const code = await bundle(checkout, 'dist/contracts.mjs', { minify: true })
  return [
    ['assert / tiny-invariant', ratio(speed.assert, speed.invariant), { atMost: 1.1 }],
    ['requires / tiny-invariant', ratio(speed.requires, speed.invariant), { atMost: 1.1 }],
    ['messages made by passing checks', made, { atMost: 0 }],
    ['minified and gzipped, kB', gzipSync(code).length / 1000, { atMost: 5 }],
  ]
}
