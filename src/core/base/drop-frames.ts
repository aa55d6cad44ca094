import { framesOf, isInThisPackage } from './frames'
import { patch } from './patch'
import { attempt, readString } from './values'

/** Takes the frames of this package, and those that match `others`, out of the stack of `error`. */
export function dropPackageFrames(error: unknown, others?: RegExp): void {
  const dropped = framesOf(error)
    .filter(({ file, text }) => isInThisPackage(file) || others?.test(text))
    .map(({ text }) => text)
  if (dropped.length === 0) return
  const kept = readString(error, 'stack')
    ?.split('\n')
    .filter(line => !dropped.includes(line))
  attempt(() => patch('The stack of an error', error as object, 'stack', { value: kept?.join('\n') }))
}
