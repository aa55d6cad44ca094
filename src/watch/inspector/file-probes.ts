// Many programs look for a file by catching ENOENT. Each such exception would pause the debugger, and soon
// use up the exception limit. No user code runs inside these functions, so they have no crash to show.
import { callSite, creatorsOf } from '../../core/base/call-site'
import { type Frame, framesOf, isInThisPackage, isUserCode } from '../../core/base/frames'
import { nodeProcess } from '../../core/base/node'
import { type Around, NOTHING_TO_UNDO, type Undo, undoAll, wrapCalls } from '../../core/base/patch'
import { isMock, read, sourceOf } from '../../core/base/values'
import { dispatch } from '../dispatch'
import { checksWantAll, subscribers } from '../subscribers'
import { currentOrigin } from '../work/tracker'
import { suspendPauses } from './index'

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
function report(exception: unknown): void {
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
}

/** This is one function, because Node's error pays for each frame of its stack. */
const probe: Around = (call, args) => {
  // A check that judges caught exceptions has to know where this one goes.
  const judging = subscribers.checks.filter(({ onlyExplains }) => !onlyExplains)
  const resume = checksWantAll('inspector', judging) ? undefined : suspendPauses()
  if (!resume) return call(...args)
  try {
    return call(...args)
  } catch (exception) {
    report(exception)
    throw exception
  } finally {
    resume()
  }
}

const wrapProbe = (owner: object, key: string): Undo =>
  wrapCalls('fs.statSync and the other synchronous functions that look for a file', owner, key, probe)

export function wrapFileProbes(): Undo {
  const fs = nodeProcess?.getBuiltinModule('node:fs')
  if (!fs) return NOTHING_TO_UNDO
  // What a setup file has put in the place of Node's function is user code, which stays watched.
  const ofNode = PROBES.filter(name => sourceOf(read(fs, name)).startsWith(`function ${name}(`))
  const undoNative = isMock(fs.realpathSync.native) ? NOTHING_TO_UNDO : wrapProbe(fs.realpathSync, 'native')
  return undoAll([undoNative, ...ofNode.map(name => wrapProbe(fs, name))])
}
