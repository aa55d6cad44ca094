// The sources of the guard in a browser.
import type { Guard } from '../../policy/guard'
import type { Settings } from '../../policy/settings'
import type { Sources } from '../../policy/sources'
import { linkToChecks } from '../checks'
import { watchCrashes } from '../crashes'
import { functionNameOf } from '../function-names'
import { watchWindow } from '../window'
import { watchZones } from '../zone'
import { watchRejections } from './rejections'
import { BrowserTimers } from './timers'

export { bindToCurrentTest, wrapTimers as prepareBrowser } from './timers'

interface Choices {
  watchesCrashes: boolean
  isDebugging: boolean
}

// It is taken before a test can mock the console.
const print = console.error.bind(console)

export function browserSources(settings: Settings, { watchesCrashes, isDebugging }: Choices): Sources<Guard> {
  const work = new BrowserTimers(settings)
  return {
    work,
    functionNameOf,
    debug: isDebugging ? line => print(`EXPECT-NO-THROW: ${line}`) : undefined,
    installers: [
      guard => work.install(guard),
      watchZones,
      ...(watchesCrashes ? [watchCrashes] : []),
      watchRejections,
      watchWindow,
      linkToChecks,
    ],
  }
}
