import type { Work } from '../../watch/work/work'
import type { CallSite } from '../base/call-site'
import { shownFrames, withFrames } from '../base/frames'
import { Object } from '../base/intrinsics'
import { shortPath } from '../base/node'

/** Lists the running work, and has the stack of the first whose start is known. */
export interface UnfinishedWork extends Error {
  advice: string[]
}

const MAX_LISTED = 5
const ADVICE_ON_WORK = [
  'End that work, or raise the timeout option until it has run, as a debounce or a retry must.',
  'allowPending: true is only for housekeeping, such as the expiry of a cache: it leaves the errors of that work unseen.',
]
const PACKAGE = /.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/

/** A browser knows only the lines of the transformed code. The runner maps those of the stack below the message. */
const placeOf = (location: string): string =>
  /^https?:/.test(location) ? location.replace(/^.*\/|(?::\d+){2}$/g, '') : shortPath(location)

/** The package that made the work, if one did, and the user's line that led there. */
export function startedFrom(sites: (CallSite | undefined)[]): string {
  const locations = sites.flatMap(shownFrames).map(({ location }) => location)
  const line = locations.find(location => !PACKAGE.test(location))
  const inPackages = line === undefined ? locations : locations.slice(0, locations.indexOf(line))
  const names = new Set(inPackages.map(location => PACKAGE.exec(location)?.[1]).reverse())
  const by = names.size > 0 ? ` by ${[...names].join(' through ')}` : ''
  const from = line === undefined ? '' : ` from ${placeOf(line)}`
  return by || from ? `, started${by}${from}` : ''
}

/** `isLimitOfTest` says that the check has stopped because its test was about to time out. */
export function unfinishedError(
  running: Work[],
  functionEnded: boolean,
  timeout: number,
  isLimitOfTest = false,
): UnfinishedWork {
  const listed = running.slice(0, MAX_LISTED)
  const items = listed.map(work => work.describe() + startedFrom([work.site, work.firstSite]))
  if (running.length > MAX_LISTED) items.push(`${running.length - MAX_LISTED} more`)
  if (!functionEnded) items.push('the promise that the function returned')
  const advice =
    running.length > 0
      ? ADVICE_ON_WORK
      : [
          `See that the promise settles, or raise the ${isLimitOfTest ? 'timeout of the test' : 'timeout option'}.`,
        ]
  const error = Object.assign(new Error(`still running after ${timeout} ms: ${items.join('\n')}`), { advice })
  const starts = listed.flatMap(({ site, firstSite }) => [site, firstSite].map(shownFrames))
  return withFrames(error, starts.find(frames => frames.length > 0) ?? [])
}
