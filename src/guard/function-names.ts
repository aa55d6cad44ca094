// The names of the functions in which errors were made. The text of a stack is no help where the runner applies
// source maps, which name a frame after a word near the error, such as the property that was read.
import { framesInStack, isUserCode, pathOf } from '../core/base/frames'
import type { Undo } from '../core/base/patch'
import { hasStackHook, wrapStackFormatting } from '../core/base/stack-hook'
import { isObject, read } from '../core/base/values'

const names = new WeakMap<object, string | undefined>()

function recordName(format: (...args: unknown[]) => unknown, args: unknown[]): unknown {
  const [error, sites] = args as [unknown, Partial<NodeJS.CallSite>[] | undefined]
  const site = sites?.find(one => isUserCode({ file: pathOf(one.getFileName?.() ?? '') }))
  if (isObject(error)) names.set(error, site?.getFunctionName?.() ?? undefined)
  return format(...args)
}

export const recordFunctionNames = (): Undo => wrapStackFormatting(recordName)

export function functionNameOf(exception: unknown): string | undefined {
  // A stack is formatted when it is first read.
  if (!isObject(exception) || !read(exception, 'stack')) return undefined
  return hasStackHook() ? names.get(exception) : framesInStack(exception).find(isUserCode)?.name
}
