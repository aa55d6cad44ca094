import { gzipSync } from 'node:zlib'
import babel from '@babel/core'
import { assert, requires } from 'expect-no-throw/contracts'
import babelPlugin from 'expect-no-throw/contracts/babel'
import vitePlugin from 'expect-no-throw/contracts/vite'
import invariant from 'tiny-invariant'
import { bundle } from '../test/support/bundle.js'
import { checkout } from '../test/support/hosts.js'
import { race, ratios } from './measure.js'

const LOOP = `const { assert } = require('expect-no-throw/contracts')
  exports.loop = n => { while (n--) assert(sizes[n & 1023] > 0 && sizes.length >= sizes[n & 511]) }`

function compile(code, sizes) {
  const exports = {}
  new Function('exports', 'require', 'sizes', code)(exports, () => ({ assert }), sizes)
  return exports.loop
}

/** Hands the Vite plugin files that have neither the import nor a directive. It answers only for one that it parses. */
function filesParsedInVain() {
  const plugin = vitePlugin({ comments: true })
  const results = Array.from({ length: 1000 }, (_, n) =>
    plugin.transform(`// #region\nassert(${n})`, `${checkout}${n}.js`),
  )
  return results.filter(Boolean).length
}

export async function contracts() {
  // Read from memory, so that the compiler cannot know the condition.
  const sizes = Int32Array.from({ length: 1024 }, (_, index) => index + 1)
  let made = 0
  const message = () => `message ${++made}`
  const speed = await race({
    plain: compile(LOOP, sizes),
    explained: compile(babel.transformSync(LOOP, { plugins: [babelPlugin] }).code, sizes),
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
    ['assert / tiny-invariant', ratios(speed.assert, speed.invariant), { atMost: 1.1 }],
    ['requires / tiny-invariant', ratios(speed.requires, speed.invariant), { atMost: 1.1 }],
    ['explained assert / plain assert', ratios(speed.explained, speed.plain), { atMost: 1.5 }],
    ['unrelated files that the Vite plugin parses', filesParsedInVain(), { atMost: 0 }],
    ['messages made by passing checks', made, { atMost: 0 }],
    ['minified and gzipped, kB', gzipSync(code).length / 1000, { atMost: 5 }],
  ]
}
