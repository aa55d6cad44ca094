// Many programs look for a file by catching ENOENT. Each such exception would pause the debugger, and soon
// use up the exception limit. No user code runs inside these functions, so they have no crash to show.
import { callSite, creatorsOf } from '../../core/base/call-site'
import { type Frame, framesOf, isInThisPackage, isUserCode } from '../../core/base/frames'
import { nodeProcess } from '../../core/base/node'
import { NOTHING_TO_UNDO, type Undo, undoAll, wrapCalls } from '../../core/base/patch'
import { isMock, read, sourceOf } from '../../core/base/values'
import { dispatch } from '../dispatch'
import { checksWantAll, subscribers } from '../subscribers'
import { currentOrigin } from '../work/tracker'
import { isSuspended, runUnwatched } from './index'

const PROBES = [
  'accessSync',
  'lstatSync',
  'mkdirSync',
  'opendirSync',
  'openSync',
  'readdirSync',
  'readFileSync',
  'readlinkSync',
  'realpathSync',
  'rmdirSync',
  'rmSync',
  'statSync',
  'unlinkSync',
]

const isOfUser = (frames: Frame[]): boolean =>
  isUserCode(frames.find(({ file }) => !file.startsWith('node:') && !isInThisPackage(file)))

/** A missing file may be behind a failed result or a red test, if user code has asked for it. That takes no pause to see. */
function explained(run: () => unknown): unknown {
  if (!isSuspended()) return run()
  try {
    return run()
  } catch (exception) {
    const reachedBy = checksWantAll('inspector') && isOfUser(creatorsOf(callSite())) ? 'throw' : undefined
    dispatch({
      exception,
      route: 'thrownElsewhere',
      source: 'inspector',
      origin: currentOrigin(),
      reachedBy,
      staysInLibrary: !reachedBy,
      trace: () => ({ mayReachUserCode: isOfUser(framesOf(exception)) }),
    })
    throw exception
  }
}

function wrapProbe(owner: object, key: string): Undo {
  return wrapCalls(
    'fs.statSync and the other synchronous functions that look for a file',
    owner,
    key,
    (call, args) => {
      // A check that judges caught exceptions has to know where this one goes.
      const judging = subscribers.checks.filter(({ onlyExplains }) => !onlyExplains)
      return checksWantAll('inspector', judging)
        ? call(...args)
        : runUnwatched(() => explained(() => call(...args)))
    },
  )
}

export function wrapFileProbes(): Undo {
  const fs = nodeProcess?.getBuiltinModule('node:fs')
  if (!fs) return NOTHING_TO_UNDO
  // What a setup file has put in the place of Node's function is user code, which stays watched.
  const ofNode = PROBES.filter(name => sourceOf(read(fs, name)).startsWith(`function ${name}(`))
  const undoNative = isMock(fs.realpathSync.native) ? NOTHING_TO_UNDO : wrapProbe(fs.realpathSync, 'native')
  return undoAll([undoNative, ...ofNode.map(name => wrapProbe(fs, name))])
}
