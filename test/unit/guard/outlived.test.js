import { expect, test } from 'vitest'
import { outlivedFix } from '../../../src/guard/policy/outlived.ts'

test.each([
  [{ hasTimers: true }, /^Clear its timer.*'cancel' \}\)\.$/],
  [{ other: 'a fetch request' }, /^It left a fetch request, which the guard cannot cancel\.(?!.*leftovers)/],
  [{ hasTimers: true, other: 'an open socket' }, /an open socket.*Clear its timer/],
  [undefined, /^(?!.*leftovers).*import\(\).*Await it/],
])('the advice fits %j', (leftBehind, advice) => expect(outlivedFix({ leftBehind })).toMatch(advice))
