import { expect, test } from 'vitest'
import { judge } from '../../bench/targets.js'

const rounds = (below, above) => [...Array(above).fill(1.3), ...Array(below).fill(1.1)]
const TARGET = { atMost: 1.2 }
const KNOWN = { atMost: 2, failsAbove: 2.6 }

test.each([
  ['a figure without a target', 9, undefined, /^$/, false],
  ['a figure on its target', 1.2, TARGET, /^$/, false],
  ['a single figure over its target', 1.21, TARGET, /^MISSED$/, true],
  ['a figure that could not be measured', NaN, TARGET, /^MISSED$/, true],
  ['rounds whose median holds', rounds(3, 2), TARGET, /^$/, false],
  ['few rounds that are all over', rounds(0, 3), TARGET, /^MISSED$/, true],
  ['10 of 15 rounds over', rounds(5, 10), TARGET, /within the noise/, false],
  ['11 of 15 rounds over', rounds(4, 11), TARGET, /^MISSED$/, true],
  ['a known miss', [2.4, 2.5, 2.45], KNOWN, /^MISSED, as known/, false],
  ['a known miss that has grown', [2.7, 2.9, 2.8], KNOWN, /^MISSED$/, true],
])('the benchmark judges %s', (_, measured, target, remark, fails) => {
  expect(judge(measured, target)).toMatchObject({ remark: expect.stringMatching(remark), fails })
})
