import { isInThisPackage, locationOf } from './frames'
import { patch } from './patch'
import { attempt, readString } from './values'

/** Takes the frames of this package, and those that match `others`, out of the stack of `error`. */
export function dropPackageFrames(error: unknown, others?: RegExp): void {
  const lines = readString(error, 'stack')?.split('\n')
  const kept = lines?.filter(
    line => !(/^\s+at /.test(line) && (isInThisPackage(locationOf(line)) || others?.test(line))),
  )
  if (kept?.length !== lines?.length)
    attempt(() => patch('The stack of an error', error as object, 'stack', { value: kept?.join('\n') }))
}
