// What the function of a smoke test returns may say that it has failed: an HTTP answer, or a child process.
import { Array, JSON, NativePromise } from '../../core/base/intrinsics'
import { builtin } from '../../core/base/node'
import { waitAtMost } from '../../core/base/real-timers'
import { attempt, isError, isObject, isPlainObject, read, readString } from '../../core/base/values'
import type { FailedResult } from '../../core/judge/judge'
import { cut } from '../../core/verdict/describe'

const MAX_STDERR = 1000
const MAX_BODY = 200
const BODY_WAIT = 200

const { TextDecoder: Decoder } = builtin('util', 'TextDecoder') ?? globalThis

/** It looks at the keys first, so that an ordinary value has none of its getters run. */
const has = (value: unknown, key: string): boolean => isObject(value) && attempt(() => key in value) === true

const firstOf = (value: unknown, keys: string[], type: string): unknown =>
  keys.map(key => read(value, key)).find(field => typeof field === type)

function toText(output: unknown): string | undefined {
  if (typeof output === 'string') return output
  if (ArrayBuffer.isView(output)) return new Decoder().decode(output as Uint8Array)
  return isPlainObject(output) || Array.isArray(output) ? attempt(() => JSON.stringify(output)) : undefined
}

/** The first piece of a copy of a Response's body, so that the test can still read it, and a stream need not end. */
async function startOfStream(response: Response): Promise<unknown> {
  const reader = attempt(() => response.clone().body?.getReader())
  if (!reader) return undefined
  let piece: unknown
  const reading = reader.read().then(({ value }) => void (piece = value))
  await waitAtMost(
    reading.catch(() => {}),
    BODY_WAIT,
  )
  reader.cancel().catch(() => {})
  return piece
}

async function bodyOf(answer: unknown): Promise<string | undefined> {
  if (has(answer, 'bodyUsed')) return toText(await startOfStream(answer as Response))
  return ['text', 'body', 'data'].map(key => toText(read(answer, key))).find(Boolean)
}

/** Such as `GET /users`. Each client keeps its request under another name. */
function requestOf(answer: unknown): string {
  const requests = [answer, read(answer, 'raw')].flatMap(owner =>
    ['req', 'request', 'config'].map(key => read(owner, key)),
  )
  const request = requests.find(one => readString(one, 'method'))
  const path = readString(request, 'path') ?? readString(request, 'url') ?? readString(answer, 'url')
  return [readString(request, 'method')?.toUpperCase(), path].filter(Boolean).join(' ') || 'the request'
}

async function failedAnswer(answer: unknown): Promise<FailedResult | undefined> {
  const status = Number(firstOf(answer, ['status', 'statusCode'], 'number'))
  if (!(status >= 500)) return undefined
  const body = (await bodyOf(answer))?.trim()
  return {
    what: `${requestOf(answer)} answered ${status}`,
    output: body ? ['Body', cut(body, MAX_BODY).replace(/\s+/g, ' ')] : undefined,
  }
}

function failedChild(child: unknown): FailedResult | undefined {
  const signal = firstOf(child, ['signal', 'signalCode'], 'string') as string | undefined
  const code = firstOf(child, ['status', 'exitCode'], 'number') as number | undefined
  // A child that could not be started has neither, but an error, or it is one.
  const error = code === undefined ? [child, read(child, 'error')].find(isError) : undefined
  if (!signal && !code && !error) return undefined
  const how = signal ? `was ended by ${signal}` : code ? `exited with ${code}` : 'could not be run'
  const stderr = toText(read(child, 'stderr'))?.trim().slice(-MAX_STDERR)
  const output: FailedResult['output'] = stderr ? ['Stderr', stderr] : error && ['Reason', error.message]
  return { what: `the child process ${how}`, output }
}

const isChild = (value: unknown): boolean =>
  has(value, 'stderr') && (has(value, 'status') || has(value, 'exitCode'))

/** The failed results in a value, or in the members of a list. */
export async function failedResultsIn(
  value: unknown,
): Promise<{ answers: FailedResult[]; children: FailedResult[] }> {
  const values: unknown[] = attempt(() => Array.isArray(value) && [...(value as unknown[])]) || [value]
  const answers = await NativePromise.all(values.filter(one => has(one, 'headers')).map(failedAnswer))
  return {
    answers: answers.filter(answer => answer !== undefined),
    children: values.filter(isChild).flatMap(child => failedChild(child) ?? []),
  }
}
