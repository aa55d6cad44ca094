// Every exception goes from its source into its history, and to an open check, or else the guard, or else the runner.
import { historyOf } from './histories'
import { isSeenInPassing, type Sighting } from './sighting'
import { type CheckSubscriber, hasSubscribers, starterOf, type Subscriber, subscribers } from './subscribers'

export type Receiver = 'check' | 'guard' | 'runner'

/** Runs just before a check or the guard gets an exception. It returns what the source has learnt by that. */
type HandOver = (receiver: 'check' | 'guard') => Partial<Sighting> | undefined

const { checks, checksOnStack } = subscribers

function asksFor(
  { caughtScope, countsLogged, wantsDebugger }: Subscriber,
  { route, source }: Sighting,
): boolean {
  if (route === 'logged') return countsLogged
  if (source === 'inspector' && !wantsDebugger) return false
  return caughtScope === 'all' || (caughtScope === 'crashes' && route === 'crash')
}

const withOuterChecks = (check: CheckSubscriber | undefined): CheckSubscriber[] =>
  check ? [check, ...withOuterChecks(check.outer)] : []

/** The checks that may have caused an exception, and whether it is in doubt which of them has. */
function suspectsOf(sighting: Sighting): [suspects: CheckSubscriber[], ownerUnknown: boolean] {
  if (checks.length === 0) return [[], false]
  const { route, origin, expectedBy } = sighting
  const starter = starterOf(origin)
  const isOfOtherTest = ({ test }: CheckSubscriber): boolean =>
    test !== undefined && origin?.test !== undefined && test !== origin.test

  // An uncaught exception has left every stack behind, so only the check that started the work has a claim.
  if (route === 'uncaughtException' || route === 'unhandledRejection')
    return [starter ? [starter] : [], false]

  // What is seen in passing goes to the checks around it that have asked for it, or in doubt to all that have.
  if (isSeenInPassing(sighting)) {
    // An ended test may have started a server that all use, but the work of a running one is its own.
    const isOfNeighbour = (check: CheckSubscriber): boolean => isOfOtherTest(check) && !origin?.test?.hasEnded
    const asking = checks.filter(check => !expectedBy && asksFor(check, sighting) && !isOfNeighbour(check))
    const around = [starter, ...checksOnStack].flatMap(withOuterChecks)
    const certain = asking.filter(check => around.includes(check))
    return certain.length > 0
      ? [certain, false]
      : [asking, checks.filter(check => !isOfNeighbour(check)).length > 1]
  }

  // The rest comes from the function on the stack, from a check's work, or from any pending check of that test.
  const certain = checksOnStack.at(-1) ?? starter
  if (certain) return [[certain], false]
  const pending = checks.filter(check => !check.functionEnded && !isOfOtherTest(check))
  return [pending, pending.length > 1]
}

/** Decides who gets an exception, and hands it over. The source keeps it from the runner, unless that is to get it. */
export function dispatch(sighting: Sighting, handOver?: HandOver): Receiver {
  const { guard } = subscribers
  if (!hasSubscribers()) return 'runner'
  // Most of what is caught matters only if the test turns red, so it gets its history only then.
  if (guard && checks.length === 0 && isSeenInPassing(sighting) && !asksFor(guard, sighting)) {
    guard.keep(sighting)
    return 'runner'
  }
  const history = historyOf(sighting.exception)
  const [suspects, ownerUnknown] = suspectsOf(sighting)

  // What is seen at its throw or in a log flies on, so the guard hears of it too.
  if (isSeenInPassing(sighting)) {
    const recorded = history.add(sighting, suspects, ownerUnknown)
    for (const check of suspects) check.take(recorded)
    if (guard && asksFor(guard, sighting)) guard.take(recorded)
    guard?.keep(recorded)
    return 'runner'
  }

  // An open check comes first. One with `reported: false` leaves its exception to the application and the runner.
  const takers = suspects.filter(check => sighting.route !== 'window' || check.countsReported)
  const receiver = takers.length > 0 ? 'check' : guard && suspects.length === 0 ? 'guard' : 'runner'
  const learnt = receiver === 'runner' ? undefined : handOver?.(receiver)
  const recorded = history.add({ ...sighting, ...learnt }, takers, ownerUnknown)
  for (const check of takers) check.take(recorded)
  if (receiver === 'guard') guard?.take(recorded)
  return receiver
}

/** A check's own function has thrown `exception`, or rejected with it. */
export function dispatchEscape(exception: unknown, check: CheckSubscriber): void {
  check.take(
    historyOf(exception).add({ exception, route: 'escaped', source: 'check', origin: undefined }, [check]),
  )
}
