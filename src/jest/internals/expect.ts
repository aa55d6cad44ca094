// The private state of Jest's `expect`.
import { expect } from '@jest/globals'
import { read, readString } from '../../core/base/values'
import { unsupported } from './unsupported'

/** The matchers of every `expect`, by name. */
export function matcherTable(): object {
  const matchers = read(read(globalThis, Symbol.for('$$jest-matchers-object')), 'matchers')
  return read(matchers, 'toThrow') ? (matchers as object) : unsupported('the matchers of expect')
}

/** The `rootDir` of the file's project. A test sees no config, but the state of its snapshots has kept that. */
export const rootFolder = (): string =>
  readString(read(expect.getState(), 'snapshotState'), '_rootDir') ??
  unsupported('the root folder of the project')
