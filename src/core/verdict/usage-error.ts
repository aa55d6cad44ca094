import { type CallSite, callSite } from '../base/call-site'
import { NoThrowUsageError } from '../base/errors'
import { userFrames } from '../base/frames'
import { MAX_FRAMES, withFrames } from './verdict'

export function usageError(problem: string, site: CallSite = callSite()): NoThrowUsageError {
  return withFrames(new NoThrowUsageError(problem), userFrames(site).slice(0, MAX_FRAMES))
}
