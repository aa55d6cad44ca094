import { type Frame, isInThisPackage, pathOf } from './frames'
import { patch } from './patch'

/** A stack recorded at the call of a check, where the test's line can still be seen. */
export type CallSite = Error

// The class is taken as this module loads, since a test may replace the global.
export const NativeError = Error

/** Records up to `depth` frames, whatever limit the runner has set. Each frame costs time. */
export function callSite(depth = 16): CallSite {
  const undo = patch('Error.stackTraceLimit', NativeError, 'stackTraceLimit', { value: depth })
  const site = new NativeError()
  undo()
  return site
}

function toFrame(site: NodeJS.CallSite): Frame {
  const file = pathOf(site.getFileName() ?? '')
  const line = site.getLineNumber()
  return {
    site,
    name: site.getFunctionName() ?? '',
    file,
    isExportGetter: /^(?:get)?$/.test(site.getFunctionName() ?? '') && site.getTypeName() === 'Module',
    isAwaiting: site.isAsync(),
    location: line === null ? undefined : `${file}:${line}:${site.getColumnNumber()}`,
  }
}

/** The frames of a site whose stack has not been read before, as V8 has them. It loads no source map. */
export function framesAt(site: CallSite): Frame[] {
  let sites: NodeJS.CallSite[] = []
  function keepSites(_: Error, callSites: NodeJS.CallSite[]): void {
    sites = callSites
  }
  const descriptor = { value: keepSites, configurable: true }
  const undo = patch('Error.prepareStackTrace', NativeError, 'prepareStackTrace', descriptor)
  void site.stack
  undo()
  return sites.map(toFrame)
}

/** The frames that led to an async resource, from a site that was taken in the hook which announced it. */
export const creatorsOf = (site: CallSite): Frame[] =>
  framesAt(site).filter(
    ({ file, location }) => location && !isInThisPackage(file) && !/^node:internal\/\w+_hooks/.test(file),
  )
