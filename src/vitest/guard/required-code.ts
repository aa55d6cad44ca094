// What is loaded with `require` does not pass through Vite, so the plugin cannot instrument it. Once that is user
// code, the debugger watches beside the plugin.
import { isUserCode } from '../../core/base/frames'
import { isBrowser } from '../../core/base/node'
import { wrapCalls } from '../../core/base/patch'
import { filePathOf, relativePath } from '../../core/base/paths'
import { shared } from '../../core/base/shared'
import { attempt } from '../../core/base/values'
import { addDebugger } from '../../guard/node-modules'
import { throwSources } from '../../watch/throws'
import { exclusionTest } from '../exclusions'
import { type Api, workerState } from '../internals/worker'
import { providedTo } from '../provided'

const state = shared('required-code', () => ({ isWatched: false }))

/** Vitest's vm pools have a class of their own, which only an import gives. The variable keeps Vite from resolving it. */
async function importModuleClass(name = 'node:module'): Promise<{ prototype: object }> {
  return ((await import(/* @vite-ignore */ name)) as { default: { prototype: object } }).default
}

/** It acts only in the plugin's setup file, which loads before anything can be required or mocked. */
export async function watchRequiredCode(api: Api): Promise<void> {
  const provided = providedTo(api)
  if (!provided || isBrowser || throwSources.servesGuard || state.isWatched) return
  state.isWatched = true
  const { root } = workerState().config
  const isExcluded = exclusionTest(provided.exclusions)
  const needsDebugger = (file: string): boolean =>
    isUserCode({ file }) && !isExcluded(filePathOf(file, root), relativePath(root, file))

  const { prototype } = await importModuleClass()
  const undo = wrapCalls('Module.prototype._compile', prototype, '_compile', (call, args) => {
    if (attempt(() => needsDebugger(args[1] as string))) {
      undo()
      addDebugger()
    }
    return call(...args)
  })
}
