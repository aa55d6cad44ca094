import { isVerdict } from '../base/errors'
import { Object, Reflect } from '../base/intrinsics'
import { read, readString } from '../base/values'

/** The message and the stack of an error, with `note` after the message in both. */
export function textsWithNote(error: unknown, note: string): { message: string; stack: string } {
  const before = readString(error, 'message') ?? ''
  const message = `${before.trimEnd()}\n\n${note}\n`
  const frames = readString(error, 'stack') ?? ''
  return {
    message,
    stack: before && frames.includes(before) ? frames.replace(before, () => message) : `${message}${frames}`,
  }
}

/** `error`, with `note` after its message. Any but our own is copied, since the program may still look at it. */
export function withNote(error: unknown, note: string): unknown {
  if (readString(error, 'message')?.includes(note) ?? true) return error
  const { message, stack } = textsWithNote(error, note)
  if (isVerdict(error)) return Object.assign(error, { message, stack })

  const fields = Object.getOwnPropertyDescriptors(error as Record<string, unknown>)
  // The getters of a DOMException refuse a copy. And Jest leaves out a message that node:assert has generated.
  const generatedMessage = fields.generatedMessage && false
  const changes = { name: read(error, 'name'), code: read(error, 'code'), message, stack, generatedMessage }
  for (const [key, value] of Object.entries(changes).filter(([, value]) => value !== undefined))
    fields[key] = { value, enumerable: fields[key]?.enumerable, writable: true, configurable: true }
  const copy: unknown = Object.setPrototypeOf(new Error(), Reflect.getPrototypeOf(error as object))
  return Object.defineProperties(copy, fields)
}
