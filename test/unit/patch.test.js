import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { LASTING_PATCHES, TEMPORARY_PATCHES } from '../../src/core/base/patch-list.ts'
import { patch, wrapCalls } from '../../src/core/base/patch.ts'
import { checkout } from '../support/hosts.js'

const read = path => readFileSync(join(checkout, path), 'utf8')

test.each([
  ['an own property', { exit: 1 }],
  ['an inherited one', Object.create({ exit: 1 })],
  ['a missing one', {}],
  ['an accessor', Object.defineProperty({}, 'exit', { get: () => 1, configurable: true })],
])('the undo leaves %s as it was', (_, owner) => {
  const before = Object.getOwnPropertyDescriptors(owner)
  const undo = patch('process.exit', owner, 'exit', { value: 2, configurable: true })
  expect(owner.exit).toBe(2)
  undo()
  expect(Object.getOwnPropertyDescriptors(owner)).toEqual(before)
})

test('the undo leaves a later spy alone', () => {
  const owner = { exit: code => code }
  const undo = wrapCalls('process.exit', owner, 'exit', (call, [code]) => call(code + 1))
  expect([owner.exit(1), owner.exit.name]).toEqual([2, 'exit'])
  owner.exit = 'spy'
  undo()
  expect(owner.exit).toBe('spy')
})

/** The strings in a file's code. A comment has none. */
function stringsIn(file) {
  const stringsOf = node => (ts.isStringLiteral(node) ? [node.text] : node.getChildren().flatMap(stringsOf))
  return stringsOf(ts.createSourceFile(file, read(file), ts.ScriptTarget.Latest, true))
}

test('the source makes each listed patch', () => {
  const strings = readdirSync(join(checkout, 'src'), { recursive: true })
    .filter(file => file.endsWith('.ts') && !file.endsWith('patch-list.ts'))
    .map(file => join('src', file))
    .filter(file => /\/patch(?:-list)?'/.test(read(file)))
    .flatMap(stringsIn)
  const names = Object.keys({ ...TEMPORARY_PATCHES, ...LASTING_PATCHES })
  expect(names.filter(name => !strings.includes(name))).toEqual([])
})
