// Each consumer project puts its own way of getting `expect` on top.
import { exactly } from './exactly.js'

class HttpError extends Error {
  status = 500
}
const sync = () => 1
const later = async () => 1
declare const maybe: boolean

exactly<void>()(expect(sync).toNotThrow())
exactly<void>()(expect((): never => JSON.parse('{') as never).toNotThrow(HttpError, 'intent'))
exactly<void>()(expect(sync).toNotThrowExcept(HttpError, { exact: true, background: false }))
exactly<Promise<void>>()(expect(later).toNotThrow(HttpError))
exactly<Promise<void>>()(expect(later()).toNotThrowExcept(HttpError))
exactly<Promise<void>>()(expect(sync).toNotReject())
exactly<Promise<void>>()(expect(sync).toNotThrow(undefined, { background: true, timeout: 5 }))
exactly<Promise<void>>()(expect(sync).toNotThrow({ background: true }))
exactly<void>()(expect(sync).toNotThrow({ caught: true }))
exactly<Promise<void> | void>()(expect(sync).toNotThrow(undefined, { background: maybe }))
expect(later()).resolves.toNotThrow().then(sync)

expect(sync).toNotThrow(['text', /text/, new HttpError(), { code: 1 }, expect.any(HttpError), [Map]])
expect(sync).toNotThrow(thrown => exactly<unknown>()(thrown))
expect(sync).toNotThrow((thrown: HttpError) => thrown.status === 404)

// @ts-expect-error A number names no exception.
expect(sync).toNotThrow(404)
// @ts-expect-error Nor does null.
expect(sync).toNotReject(null)
// @ts-expect-error Nor a list of booleans.
expect(sync).toNotThrow([true])
// @ts-expect-error Something must be allowed.
expect(sync).toNotThrowExcept()
// @ts-expect-error There is no such option.
expect(sync).toNotThrow(HttpError, { exactly: true })
// @ts-expect-error Not even beside a real one.
expect(sync).toNotThrow(HttpError, { exact: true, backgrund: true })
exactly<Promise<void>>()(expect(sync).toRunCleanly())
exactly<Promise<void>>()(expect(sync).toRunCleanly(HttpError, { timeout: 3000 }))
exactly<Promise<void>>()(expect(sync).toRunCleanly({ timeout: 3000 }))
// @ts-expect-error It always watches background work.
expect(sync).toRunCleanly(HttpError, { background: true })
