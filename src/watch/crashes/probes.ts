// A TypeError that a built-in function raises is a crash, unless it is listed here. These are how programs find
// out whether a value is of some kind, or how the world outside says no.
import type { Frame } from '../../core/base/frames'

/** These go by the message, which spares the most frequent probes the work of reading a stack. */
const PROBE_MESSAGES = new RegExp(
  [
    // JSON.stringify, new URL, a TextDecoder with `fatal`, and the conversions of Temporal.
    'Converting circular structure',
    'Do not know how to serialize',
    'Invalid (?:base )?URL',
    'The encoded data was not valid',
    ': Temporal error: ',
    // The network, and what a request or a response may hold.
    ': (?:fetch failed|Failed to fetch|network error|terminated$)',
    ": Failed to (?:construct|execute '\\w+' on) '(?:Headers|Request|Response|URL|URLPattern)'",
    ": Failed to execute 'fetch'",
    // A module, a service worker or another resource that a browser cannot load.
    ': Failed to (?:resolve module specifier|(?:register|update) a ServiceWorker)',
    ": Failed to execute '\\w+' on '(?:Cache|WebAssembly)'",
    // A feature that a browser denies, or whose name it does not know.
    ': (?:Permissions check failed|Disallowed by permissions policy|not granted$)',
    'Fullscreen is not supported',
    ": Failed to execute 'exitFullscreen'",
    "The provided value '(?!undefined'|null').*' is not a valid enum value",
    // A stream that is closed or locked.
    ": Failed to execute '\\w+' on '\\w*Stream\\w*'",
    '(?:[Ss]tream|[Rr]eader|[Ww]riter) (?:is|has been) (?:already )?(?:closed|locked|released)',
    ': (?:Releasing \\w+ (?:reader|writer)|Cannot .* (?:closed|closing|CLOSED|ERRORED) .*stream)',
    // A brand check, such as Map.prototype.has.call(value). If the message shows that `this` is lost, it is a crash.
    'called on incompatible receiver (?!undefined)',
    "requires that 'this' be",
    ': this is not a ',
    'getter called on non-',
    'Illegal invocation',
    'called on an object that is not a valid instance',
  ].join('|'),
)

/** Node gives its errors a code. Only these say that the call was wrong; the others refuse what a value holds. */
const WRONG_CALL =
  /^ERR_(?:INVALID_ARG_TYPE|MISSING_ARGS|MISSING_OPTION|CONSTRUCT_CALL_REQUIRED|ILLEGAL_CONSTRUCTOR)$/
const GOT_NOTHING = /Received (?:undefined|null)$|^TypeError: Invalid value "undefined"/

/** The functions of the language that try a conversion. */
const CONVERSIONS =
  /^(?:new )?(?:stringify|parse|BigInt|Date|RegExp|String|Number|(?:de|en)codeURI(?:Component)?)$/
const WEB_FUNCTIONS = /^(?:new )?(?:URL|atob|btoa|structuredClone|fetch|Headers|Request|Response)$/
const WEB_FILES = /^node:internal\/deps\/undici|\/happy-dom\/lib\/(?:fetch|url)\//

export function isProbeByWords(description: string, code: unknown): boolean {
  if (typeof code === 'string' && code.startsWith('ERR_'))
    return !WRONG_CALL.test(code) && !GOT_NOTHING.test(description)
  return PROBE_MESSAGES.test(description)
}

/**
 * `Reflect.construct(String, [], value)` tests for a constructor. It has no frame, but its message shows the value
 * itself, where that of `new` shows a name.
 */
const REFUSED_VALUE = /^TypeError: (?:#<.*>|null|true|false|-?\d+|[^]*=>[^]*|[^]*\}) is not a constructor$/

/** `builtIns` are the frames above that of user code. */
export const isProbeByFrames = (description: string, builtIns: Frame[]): boolean =>
  (builtIns.length === 0 && REFUSED_VALUE.test(description)) ||
  builtIns.some(
    ({ name, file, location }) =>
      WEB_FUNCTIONS.test(name) ||
      WEB_FILES.test(file.replaceAll('\\', '/')) ||
      // Node's own classes check their brand with a private member.
      (location ? /Receiver must be|private member/.test(description) : CONVERSIONS.test(name)),
  )
