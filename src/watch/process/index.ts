// Uncaught exceptions and unhandled rejections, which Node announces on `process`.
import { Object } from '../../core/base/intrinsics'
import type { Undo } from '../../core/base/patch'
import { installOnce, shared } from '../../core/base/shared'
import { dispatch } from '../dispatch'
import type { Sighting } from '../sighting'
import { originOf } from '../work/node/marks'
import type { NodeTracker } from '../work/node/tracker'
import { openCheckOf, type Origin } from '../work/origin'
import { originOfThrown } from '../work/tracker'
import { interceptUncaught, type UncaughtEvent } from './intercept'

/** What the guard needs beyond the exception and its origin, since it reports in the runner's place. */
export interface RunnerStandIn {
  /** Who had started a promise of no test, and which tests were running as it settled. */
  momentOf(promise: object): Pick<Sighting, 'origin' | 'running'>
  /** Does with an event what `process.emit` would have done, but for calling the runner. */
  emit(event: UncaughtEvent, args: unknown[], sighting: Sighting): Partial<Sighting>
}

interface ProcessSource {
  standIn?: RunnerStandIn | undefined
  /** It may change the arguments of an event that goes on to the runner. */
  beforeRunner?: ((event: UncaughtEvent, args: unknown[], origin: Origin | undefined) => void) | undefined
}

export const processSource = shared<ProcessSource>('process', () => ({}))

/** Returns whether a check or the guard has taken the event, so that no listener is to hear it. */
function onUncaught(route: UncaughtEvent, args: unknown[]): boolean {
  const { standIn } = processSource
  const [exception, promise] = args
  const origin = route === 'unhandledRejection' && promise ? originOf(promise) : originOfThrown(exception)
  const sighting: Sighting = { exception, route, source: 'process', origin }
  if (standIn && route === 'unhandledRejection' && !origin?.test && !openCheckOf(origin))
    Object.assign(sighting, standIn.momentOf(promise as object))
  const receiver = dispatch(sighting, by =>
    by === 'guard' ? standIn?.emit(route, args, sighting) : undefined,
  )
  if (receiver === 'runner') processSource.beforeRunner?.(route, args, origin)
  return receiver !== 'runner'
}

export const watchProcess = ({ node }: NodeTracker): Undo =>
  installOnce('process', () => interceptUncaught(node.process, onUncaught))
