import { isVerdict } from '../base/errors'
import { readString } from '../base/values'

/** `error`, with `note` after its message. Any but our own is copied, since the program may still look at it. */
export function withNote(error: unknown, note: string): unknown {
  const before = readString(error, 'message')
  if (before === undefined || before.includes(note)) return error
  const message = `${before.trimEnd()}\n\n${note}\n`
  const frames = readString(error, 'stack') ?? ''
  const stack =
    before && frames.includes(before) ? frames.replace(before, () => message) : `${message}${frames}`
  if (isVerdict(error)) return Object.assign(error, { message, stack })

  const fields = Object.getOwnPropertyDescriptors(error as Record<string, unknown>)
  // Jest leaves out a message that node:assert has generated.
  const changes = {
    name: readString(error, 'name'),
    message,
    stack,
    ...(fields.generatedMessage && { generatedMessage: false }),
  }
  for (const [key, value] of Object.entries(changes))
    fields[key] = { value, writable: true, configurable: true }
  return Object.defineProperties(
    Object.setPrototypeOf(new Error(), Reflect.getPrototypeOf(error as object)),
    fields,
  )
}
