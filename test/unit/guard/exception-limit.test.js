import { expect, test } from 'vitest'
import { ExceptionLimit } from '../../../src/guard/exception-limit.ts'

test('the notice names a few tests and counts the rest', () => {
  const limit = new ExceptionLimit()
  expect(limit.noticeFor('a.test.js')).toBeUndefined()
  for (let n = 0; n < 252; n++) {
    const title = `test ${n} ${'with a long title '.repeat(20)}`
    limit.reset(title)
    limit.count(20_000, [{ title }])
  }
  const notice = limit.noticeFor('a.test.js')
  expect(notice).toMatch(/: "test 0 .*", "test 1 .*", "test 2 .*" and 249 more$/)
  expect(notice.length).toBeLessThan(500)
})
