import { type CallSite, callSite } from '../base/call-site'
import { NoThrowUsageError } from '../base/errors'
import { shownFrames, withFrames } from '../base/frames'
import { MAX_FRAMES } from './verdict'

export function usageError(problem: string, site: CallSite = callSite()): NoThrowUsageError {
  return withFrames(new NoThrowUsageError(problem), shownFrames(site).slice(0, MAX_FRAMES))
}
