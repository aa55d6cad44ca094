import { isVerdict } from '../base/errors'
import { classOf, read, readString } from '../base/values'

const EXPECT_ERROR_CLASSES: unknown[] = ['JestAssertionError', 'JestExtendError']

/** An AssertionError of `node:assert` or of a contract. It marks a bug, so it is never excused. */
export function isBrokenAssertion(thrown: unknown): boolean {
  const code = read(thrown, 'code')
  return code === 'ERR_ASSERTION' || code === 'ERR_CONTRACT'
}

export function isFailedExpect(thrown: unknown): boolean {
  if (EXPECT_ERROR_CLASSES.includes(readString(classOf(thrown), 'name'))) return true
  const isChai =
    read(thrown, 'name') === 'AssertionError' &&
    (read(thrown, 'ok') === false || typeof read(thrown, 'showDiff') === 'boolean')
  const isVitestSnapshot =
    read(thrown, 'diffOptions') !== undefined && /\bSnapshot\b/.test(readString(thrown, 'message') ?? '')
  return isChai || isVitestSnapshot
}

/** The runner's own control flow, a failed `expect` or a nested verdict. None of them is ours to judge. */
export function passesThrough(thrown: unknown): boolean {
  return isVerdict(thrown) || read(thrown, 'code') === 'VITEST_PENDING' || isFailedExpect(thrown)
}
