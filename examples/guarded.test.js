// Ordinary tests under the guard. Two are red on purpose.
import { autosave, preview } from './src/drafts.js'

// The demo runs this file in both runners. In a project, one import or the setup line does.
const { allowException } = await (globalThis.vi
  ? import('expect-no-throw/vitest/guard')
  : import('expect-no-throw/jest/guard'))

const fullDisk = { write: () => Promise.reject(new Error('the disk is full')) }

// Error: the assertion holds, but only because a catch hides a crash.
test('previews a new draft', () => {
  expect(preview({})).toBe('Untitled')
})

// Error: the rejection comes after the test has ended, and is still this test's.
test('saves in the background', () => {
  autosave({}, fullDisk)
})

test('does not wait for a full disk', () => {
  allowException('the disk is full')
  expect(autosave({}, fullDisk)).toBeUndefined()
})
