// Generates programs of nested functions in every form, which note what they do and what they catch.
import fc from 'fast-check'

const ATOMS = [
  '1',
  'a',
  "note('called')",
  'saev',
  'saev()',
  'a.b.c',
  'a.load()',
  'Object.keys(a.b)',
  '({ b: 1 })',
  '(note(1), 2)',
  "new TypeError('made').message",
  'typeof this',
  '[...[a]].map(String).length',
  '(() => a)().b',
]
// `$E` is an expression, and `$B` the statements of a body.
const FUNCTIONS = [
  'a => ($E)',
  '(a) => /* ( => */ (\n  $E // )\n)',
  'a => a ? $E : $E',
  'a => b => ($E)',
  '(a, b = () => saev()) => { $B }',
  '({ b: { c } }) => { $B }',
  'async a => ($E)',
  'async function (a) { await null; $B }',
  'function named(a) { $B }',
  "function (a) { 'use strict'\n$B }",
  'function (a) { var inner; note(typeof inner); function inner() {} $B }',
  'function (a) { note(early()); $B; function early() { return 1 } }',
  'a => [...(function* () { yield 1; $B })()]',
  'a => ({ get b() { $B } }).b',
  'a => new (class extends Object { constructor() { super(); $B } })()',
  '() => {}',
  '() => () => ($E)',
  'async (a, globalThis, Object) => (await a).load()',
  '(a, b = () => { $B }) => b()',
]
const STATEMENTS = [
  'note($E)',
  'note(0)\nnew TypeError()',
  'return $E',
  "throw new RangeError('thrown')",
  'try { $B } catch (error) { note(error) }',
  "try { $B } catch ({ name }) { note('caught a ' + name) }",
  "try { $B } finally { note('finally') }",
  "try { $B } catch { $B } finally { note('finally') }",
  'for (const b of [1, 2]) { try { if (b === 1) continue; $B } catch (error) { note(error); break } }',
  'Promise.resolve({}).then($F).then(note).catch(error => note(error))',
  'call($F)',
  'Promise.resolve().then($F).finally(() => {}).catch(note)',
]

function fill(templates, parts) {
  return fc.constantFrom(...templates).chain(template => {
    const holes = template.match(/\$[EBF]/g) ?? []
    return fc
      .tuple(...holes.map(hole => parts[hole]))
      .map(texts => template.replace(/\$[EBF]/g, () => texts.shift()))
  })
}

function functionOf(depth) {
  const $E = fc.constantFrom(...ATOMS)
  const bodyOf = statement =>
    fc.array(statement, { minLength: 1, maxLength: 3 }).map(lines => lines.join(';\n'))
  const simple = bodyOf(fill(STATEMENTS.slice(0, 4), { $E }))
  const $B = depth === 0 ? simple : bodyOf(fill(STATEMENTS, { $E, $B: simple, $F: functionOf(depth - 1) }))
  return fill(FUNCTIONS, { $E, $B })
}

const CALL = `function call(fn) {
  note(fn.name + fn.length)
  try {
    const result = fn({})
    if (result instanceof Promise) result.then(note, error => note(error))
    else note(typeof result)
  } catch (error) { note(error) }
}`
const DRAIN = '(async () => { for (let tick = 0; tick < 50; tick++) await null })()'

export const program = fc
  .tuple(fc.array(functionOf(2), { minLength: 1, maxLength: 3 }), fc.constantFrom('\n', '\r\n'))
  .map(([functions, newline]) =>
    ["'use strict'", CALL, ...functions.map(fn => `call(${fn})`), DRAIN]
      .join(';\n')
      .replaceAll('\n', newline),
  )
