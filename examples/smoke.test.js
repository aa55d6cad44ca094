// A smoke test: any exception is a fail.
import { expectNoThrow } from 'expect-no-throw'

test.each(['en-GB', 'de-CH', 'ja-JP'])('prices can be formatted for %s', locale => {
  const format = expectNoThrow(() => new Intl.NumberFormat(locale, { style: 'currency', currency: 'EUR' }))
  expect(() => format.format(-0.5)).toNotThrow()
})
