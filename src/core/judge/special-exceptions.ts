import { isVerdict } from '../base/errors'
import { classNameOf, read, readData, readString } from '../base/values'

const EXPECT_ERROR_CLASSES: unknown[] = ['JestAssertionError', 'JestExtendError']

/** An AssertionError of `node:assert` or of a contract. It marks a bug, so it is never excused. */
export function isBrokenAssertion(thrown: unknown): boolean {
  const code = readData(thrown, 'code')
  return code === 'ERR_ASSERTION' || code === 'ERR_CONTRACT'
}

export function isFailedExpect(thrown: unknown): boolean {
  const className = classNameOf(thrown)
  if (EXPECT_ERROR_CLASSES.includes(className)) return true
  const isChai =
    (className === 'AssertionError' || readData(thrown, 'name') === 'AssertionError') &&
    (read(thrown, 'ok') === false || typeof read(thrown, 'showDiff') === 'boolean')
  const isVitestSnapshot =
    readData(thrown, 'diffOptions') !== undefined && /\bSnapshot\b/.test(readString(thrown, 'message') ?? '')
  return isChai || isVitestSnapshot
}

/** The runner's own control flow, a failed `expect` or a nested verdict. None of them is ours to judge. */
export function passesThrough(thrown: unknown): boolean {
  return isVerdict(thrown) || readData(thrown, 'code') === 'VITEST_PENDING' || isFailedExpect(thrown)
}
