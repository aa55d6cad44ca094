import { framesOf, isInPackage, lineOf, locationOf } from '../base/frames'

export const THROWN_HERE = 'thrown here'

/**
 * The `path:line:column` in the user's own code where a verdict's exception was thrown. Nothing if
 * that is unknown, or is the check's own line, which the runner shows anyway.
 */
export function throwingLocation(verdict: Error): string | undefined {
  const frames = framesOf(verdict)
  const start = frames.findIndex(frame => frame.includes(`[${THROWN_HERE}]`))
  if (start === -1) return undefined
  const nextLabel = frames.findIndex((frame, index) => index > start && /^\s+at \[/.test(frame))
  const location = frames
    .slice(start, nextLabel === -1 ? undefined : nextLabel)
    .map(locationOf)
    .find(candidate => !isInPackage(candidate))
  return location && lineOf(location) !== lineOf(locationOf(frames[0] ?? '')) ? location : undefined
}
