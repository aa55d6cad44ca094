// The headline and the advice of a verdict. Each sentence has to be true of the very case that it is shown for.
import { readString } from '../../core/base/values'
import { hasReceived, quoteAssertion } from './assertions'
import type { Finding } from './finding'

type Route = Exclude<Finding['route'], 'assertion'>

interface Words {
  headline: string
  fix: string
}

const BY_ROUTE: Record<Route, Words> = {
  uncaughtException: {
    headline: 'an uncaught exception was thrown in a timer or another callback.',
    fix: 'Correct the callback, or have the test clear it or wait for it.',
  },
  unhandledRejection: {
    headline: 'a promise was rejected, and nothing handled the rejection.',
    fix: 'Await the promise, or handle its rejection.',
  },
  window: {
    headline: 'an exception was reported on the window, as the DOM does when a handler or a timer throws.',
    fix: 'Correct the handler, or give it the data that it needs.',
  },
  exit: { headline: 'process.exit was called.', fix: 'Mock process.exit, or assert the call with toThrow.' },
  crash: {
    headline: 'the code crashed, and something caught the exception.',
    fix: 'Correct the line that threw.',
  },
  logged: {
    headline: 'a library caught an exception, and handed it to console.error.',
    fix: 'Correct what threw, or give it what it needs, such as a provider. The test may pass only because a fallback hides this.',
  },
}

const HIDDEN_BY_CATCH = 'The test may pass only because a catch hides this crash.'
const HANDLED_LATE =
  'The rejection got its handler too late. Attach the assertion before you advance the timers or await anything else, and await it afterwards.'
const MISSING_MEMBER =
  /^Cannot (?:read|set|destructure) | is not (?:a function|a constructor|(?:async )?iterable)|^\[vitest\] No /
const TYPO_OR_MOCK =
  'Either the line that threw has a mistake, such as a typo, or an incomplete mock lacks what it needs.'

// The globals of a browser that a test's environment tends to lack. Those with everyday names are more likely typos.
const BROWSER_GLOBAL = new RegExp(
  `^(${[
    'window|document|navigator|location|history|self|crypto|caches|indexedDB|customElements|(?:local|session)Storage',
    'fetch|matchMedia|getComputedStyle|structuredClone|alert|confirm|(?:request|cancel)(?:AnimationFrame|IdleCallback)',
    'Request|Response|Headers|FormData|Blob|File(?:Reader|List)?|Image(?:Data)?|Audio(?:Context)?|Notification|CSS',
    'Worker|WebSocket|EventSource|XMLHttpRequest|(?:Broadcast|Message)Channel|Text(?:En|De)coder|DataTransfer',
    'DOM(?:Parser|Rect|Matrix)|Path2D|OffscreenCanvas|Node|Element|(?:HTML|SVG)\\w*Element',
    '(?:Resize|Intersection|Mutation|Performance)Observer|(?:Readable|Writable|Transform)Stream',
    '(?:Custom|Mouse|Pointer|Keyboard|Touch|Drag|Clipboard)Event',
  ].join('|')}) is not defined`,
)

/** What the exception's own message shows of its cause. */
function causeOf(exception: unknown): string | undefined {
  const message = readString(exception, 'message') ?? ''
  const [, name] = BROWSER_GLOBAL.exec(message) ?? []
  if (name)
    return `The line is right, but this test's environment lacks ${name}, which a browser has. Choose an environment that has it, or stub it.`
  return MISSING_MEMBER.test(message) ? TYPO_OR_MOCK : undefined
}

function wordsForCrash({ exception, period, underAssertion }: Finding, fix: string): Words {
  const satisfied = period.assertions.find(assertion => hasReceived(assertion, exception))
  if (satisfied) {
    const className = readString(exception, 'name') ?? 'Error'
    const named = className === 'Error' ? 'its message' : className
    return {
      headline: 'the code crashed, and an assertion took that for the exception that it expects.',
      fix: `${fix}\nThe crash has satisfied ${quoteAssertion(satisfied)}, as almost any exception would. If the test means it, name it there: ${named}.`,
    }
  }
  const under =
    underAssertion && `It happened under ${quoteAssertion(underAssertion)}, which did not receive it.`
  return { headline: BY_ROUTE.crash.headline, fix: [fix, HIDDEN_BY_CATCH, under].filter(Boolean).join('\n') }
}

export function wordsFor(finding: Finding, route: Route): Words {
  // An exit or an error on the window may go on to `process`, but that is not where it comes from.
  const beginning = (['exit', 'window'] as const).find(one =>
    finding.history.sightings.some(seen => seen.route === one),
  )
  const { headline, fix: usualFix } = BY_ROUTE[beginning ?? route]
  if (finding.isHandledLate?.()) return { headline, fix: HANDLED_LATE }
  const fix = causeOf(finding.exception) ?? usualFix
  return route === 'crash' ? wordsForCrash(finding, fix) : { headline, fix }
}
