import { type CallSite, NativeError } from './call-site'
import { isInThisPackage, partsOf, pathOf, stackLinesOf } from './frames'
import { threadGlobal } from './node'
import { type Around, patch, type Undo, undoAll, wrapCalls } from './patch'
import { read } from './values'

/** A frame as V8 has it, before any source map. A built-in function has no location. */
export interface RawFrame {
  name: string
  file: string
  location: string | undefined
  /** Whether it is a getter by which a transformed module hands out an export. */
  isExportGetter: boolean
  /** Whether it is a function that waits at an `await`, and is not on the stack itself. */
  isAwaiting?: boolean
}

function toRawFrame(site: NodeJS.CallSite): RawFrame {
  const file = pathOf(site.getFileName() ?? '')
  const line = site.getLineNumber()
  return {
    name: site.getFunctionName() ?? '',
    file,
    isExportGetter: /^(?:get)?$/.test(site.getFunctionName() ?? '') && site.getTypeName() === 'Module',
    isAwaiting: site.isAsync(),
    location: line === null ? undefined : `${file}:${line}:${site.getColumnNumber()}`,
  }
}

/** The frames of a site whose stack has not been read before. It loads no source map. */
export function rawFramesOf(site: CallSite): RawFrame[] {
  let sites: NodeJS.CallSite[] = []
  function keepSites(_: Error, callSites: NodeJS.CallSite[]): void {
    sites = callSites
  }
  const descriptor = { value: keepSites, configurable: true }
  const undo = patch('Error.prepareStackTrace', NativeError, 'prepareStackTrace', descriptor)
  void site.stack
  undo()
  return sites.map(toRawFrame)
}

/** The frames that led to an async resource, from a site that was taken in the hook which announced it. */
export const creatorsOf = (site: CallSite): RawFrame[] =>
  rawFramesOf(site).filter(
    ({ file, location }) => location && !isInThisPackage(file) && !/^node:internal\/\w+_hooks/.test(file),
  )

/** The frames in the text of an error's stack, which a source map may have changed. */
export function framesInStack(error: unknown): RawFrame[] {
  return stackLinesOf(error)
    .filter(line => /^\s+at /.test(line))
    .map(line => {
      const { name, location } = partsOf(line)
      const [, file] = /^(.*):\d+:\d+$/.exec(location) ?? []
      return {
        // The text has the receiver's type before the name, and perhaps an alias after it.
        name: name.replace(/ \[as .*|^.*\.(?=[^ ]*(?: \[as .*)?$)/g, ''),
        file: file ?? '',
        location: file && location,
        isAwaiting: /^\s+at async /.test(line),
        isExportGetter: /^Module\.get\b/.test(name),
      }
    })
}

// Node formats a stack with the hook of the error's realm, or else with that of the thread.
const ERROR_CLASSES = [...new Set([NativeError, threadGlobal().Error])]

/** Whether a hook formats stacks, as a runner's does to apply source maps. */
export const hasStackHook = (): boolean =>
  ERROR_CLASSES.some(owner => typeof read(owner, 'prepareStackTrace') === 'function')

/** Has `around` take each call of that hook, whose arguments are the error and its frames. */
export const wrapStackFormatting = (around: Around): Undo =>
  undoAll(
    ERROR_CLASSES.map(owner => wrapCalls('Error.prepareStackTrace', owner, 'prepareStackTrace', around)),
  )
