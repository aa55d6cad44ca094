import babel from '@babel/core'
import { vi } from 'vitest'
import * as contracts from '../../src/contracts/index.ts'
import plugin from '../../src/transform/babel.ts'

const AsyncFunction = (async () => {}).constructor

export const transform = (code, options, { filename = 'src/a.js', ...more } = {}) =>
  babel.transformSync(code, {
    configFile: false,
    babelrc: false,
    filename,
    ...more,
    plugins: [[plugin, options], ...(more.plugins ?? [])],
  }).code

/** Runs a CommonJS module that may import only the contracts, and returns what it exports as `result`. */
export async function evaluate(code, scope = {}) {
  const exports = {}
  const require = name => (name === 'expect-no-throw/contracts' ? contracts : scope.modules[name])
  await new AsyncFunction('exports', 'require', ...Object.keys(scope), code)(
    exports,
    require,
    ...Object.values(scope),
  )
  return exports.result
}

/** Collects the lines that go to `stdout` or `stderr`, until mocks are restored. */
export function linesOf(stream) {
  const lines = []
  vi.spyOn(process[stream], 'write').mockImplementation(text => lines.push(text.trimEnd()))
  return lines
}
