import { trackingObstacle } from '../work/node-apis'

/** Why background work cannot be watched here, or nothing if it can. */
export function backgroundObstacle(): string | undefined {
  const obstacle =
    '__zone_symbol__Promise' in globalThis
      ? 'cannot watch beside zone.js, whose promises keep a dropped rejection to themselves.'
      : trackingObstacle()
  return obstacle && `background: true ${obstacle} Return or await the work in the function instead.`
}
