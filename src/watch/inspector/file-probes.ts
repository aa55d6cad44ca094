// Many programs look for a file by catching ENOENT. Each such exception would pause the debugger, and soon
// use up the exception limit. No user code runs inside these functions, so they have no crash to show.
import { nodeProcess } from '../../core/base/node'
import { NOTHING_TO_UNDO, type Undo, undoAll, wrapCalls } from '../../core/base/patch'
import { isMock, read, sourceOf } from '../../core/base/values'
import { checksWantAll } from '../subscribers'
import { runUnwatched } from './index'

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

function wrapProbe(owner: object, key: string): Undo {
  return wrapCalls(
    'fs.statSync and the other synchronous functions that look for a file',
    owner,
    key,
    (call, args) => {
      // A check may want the very exception.
      return checksWantAll('inspector') ? call(...args) : runUnwatched(() => call(...args))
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
