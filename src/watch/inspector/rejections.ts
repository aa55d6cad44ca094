// The debugger does not pause when a rejection comes into a function by an `await`. But V8 tells of each promise
// that is chained to another, be that by `await` or by `then`, and a stack tells who has made the two.
import { type CallSite, callSite, creatorsOf } from '../../core/base/call-site'
import { type Frame, isUserCode } from '../../core/base/frames'
import { Array, Math, NativePromise, Reflect } from '../../core/base/intrinsics'
import { builtin, isPlainPromise } from '../../core/base/node'
import { NOTHING_TO_UNDO, type Undo } from '../../core/base/patch'
import { attempt } from '../../core/base/values'
import { dispatch } from '../dispatch'
import { originOf } from '../work/node/marks'
import type { Origin } from '../work/origin'
import { tracking } from '../work/tracker'

const FRAMES = 16
// A stack costs far more than its promise.
const MAX_PROMISES = 10_000

const hooks = builtin('v8', 'promiseHooks')?.promiseHooks
// eslint-disable-next-line @typescript-eslint/unbound-method -- It is applied to promises, and a test may spy on it.
const { then } = NativePromise.prototype

interface Made {
  /** It gives way to its frames, since those can be read only once. */
  site: CallSite | Frame[]
  parent: object | undefined
  hasSettled?: true
}

const creators = (made: Made): Frame[] =>
  Array.isArray(made.site)
    ? made.site
    : (made.site = creatorsOf(made.site).filter(frame => !frame.isAwaiting))

/** Whether user code has got a promise from a library and returned it, as `() => client.get(url)` does. */
function wasReturnedTo(chainer: Frame | undefined, promise: Made): boolean {
  const frames = creators(promise)
  const index = frames.findIndex(({ file, name }) => file === chainer?.file && name === chainer.name)
  return frames.slice(0, Math.max(index, 0)).some(isUserCode)
}

function passesUserCode(promise: Made, link: Made): boolean {
  const [chainer] = creators(link)
  return isUserCode(chainer) || isUserCode(creators(promise)[0]) || wasReturnedTo(chainer, promise)
}

function emit(exception: unknown, origin: Origin | undefined): void {
  dispatch({ exception, route: 'thrownElsewhere', source: 'inspector', origin, reachedBy: 'rejection' })
}

/** Emits each rejection that reaches user code. */
export function watchAwaitedRejections(): Undo {
  const promises = new WeakMap<object, Made>()
  let stacksLeft = MAX_PROMISES
  let isChaining = false

  function init(promise: object, parent: object | undefined): void {
    if (!isChaining && stacksLeft-- > 0) promises.set(promise, { site: callSite(FRAMES), parent })
  }
  function settled(promise: object): void {
    const made = promises.get(promise)
    if (made) made.hasSettled = true
  }
  // The turn of a link has come, so its parent has a handler, and one more hides no rejection.
  function before(promise: object): void {
    const link = promises.get(promise)
    const parent = link?.parent && promises.get(link.parent)
    if (!parent?.hasSettled || !link || !isPlainPromise(link.parent)) return
    function onRejected(exception: unknown): void {
      if (parent && link && attempt(() => passesUserCode(parent, link))) emit(exception, originOf(promise))
    }
    const chain = (): void => void Reflect.apply(then, link.parent, [undefined, onRejected])
    isChaining = true
    // The new promise is no work of the check.
    attempt(() => (tracking.tracker ? tracking.tracker.runAs({}, chain) : chain()))
    isChaining = false
  }
  // Node dies of an exception in a hook, as when the stack is nearly full.
  const safeInit = (promise: object, parent: object | undefined): void => attempt(() => init(promise, parent))
  return (hooks?.createHook({ init: safeInit, settled, before }) as Undo | undefined) ?? NOTHING_TO_UNDO
}
