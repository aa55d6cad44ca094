// What a worker knows of the file that it is running.
import type * as Vitest from 'vitest'
import type { CallSite } from '../../core/base/call-site'
import { NoThrowUsageError } from '../../core/base/errors'
import { framesOf } from '../../core/base/frames'
import { NOTHING_TO_UNDO } from '../../core/base/patch'
import type { ImportWatch } from '../../matchers/observe/smoke-wait'
import { unsupported } from './unsupported'

export type Api = Pick<typeof Vitest, 'beforeAll' | 'chai' | 'expect' | 'inject' | 'it' | 'test'>

interface WorkerState {
  current?: Vitest.RunnerTask
  config: { root: string; hookTimeout: number; testTimeout: number; setupFiles: string[]; runner?: string }
  /** The loaded modules, in Vitest 3 and in later releases. */
  moduleCache?: Map<string, LoadedModule>
  evaluatedModules?: { idToModuleMap: Map<string, LoadedModule> }
  /** The ids of the modules that later releases are fetching. */
  resolvingModules?: Set<string>
}

interface LoadedModule {
  imports?: Set<string>
  promise?: unknown
  evaluated?: boolean
  /** Vitest 3 notes here that it is fetching the module. */
  resolving?: boolean
}

const globals = globalThis as { __vitest_worker__?: WorkerState; __vitest_index__?: Api }

/** The API that Vitest keeps for `import.meta.vitest`. An import would cost each test file a trip to the main process. */
export const loadedVitest = (): Api | undefined => globals.__vitest_index__

/** Vitest cannot be required, so there is nothing to fall back on. */
export function requiredVitest(): Api {
  const vitest = loadedVitest()
  if (!vitest)
    throw new NoThrowUsageError('expect-no-throw/vitest can be required only inside a Vitest test run.')
  return vitest
}

/** Vitest's record of what this worker is running. It has no public API that Vitest 3 to 5 share. */
export function workerState(): WorkerState {
  const state = globals.__vitest_worker__
  return state?.config ? state : unsupported('the state of the worker, __vitest_worker__')
}

/**
 * Whether Vitest has called, or is awaiting, the code at `site`. The stack of a dropped callback ends
 * before it gets there, and such a callback may be an earlier test's.
 */
export function isAwaitedByRunner(site: CallSite): boolean {
  const outermost = framesOf(site).findLast(({ file }) => !file.startsWith('node:'))
  return /[\\/](?:node_modules[\\/](?:@?vitest|\.vite|tinypool|vite-node)|__vitest_browser__)[\\/]/.test(
    outermost?.file ?? '',
  )
}

/** Vitest notes how long the setup files of a file took before it loads the file itself. */
export const isLoadingSetupFiles = (): boolean => workerState().current?.file.setupDuration === undefined

function loadedModules(): Map<string, LoadedModule> {
  const { evaluatedModules, moduleCache } = workerState()
  return evaluatedModules?.idToModuleMap ?? moduleCache ?? unsupported('the modules of the worker')
}

/** What `vi.dynamicImportSettled()` waits for. That function has no limit, and sets a timer even if there is nothing. */
function pendingImports(): unknown[] {
  const loading = [...loadedModules().values()].filter(
    one => one.resolving || (one.promise && !one.evaluated),
  )
  return [...loading, ...(workerState().resolvingModules ?? [])]
}

/** Whether one of these files imports a module, directly or not. One that a worker has loaded before does not run again. */
export function hasImported(files: string[], id: RegExp): boolean {
  const modules = loadedModules()
  const importsOf = (importer: string): string[] => [...(modules.get(importer)?.imports ?? [])]
  const ids = new Set(files.flatMap(importsOf))
  for (const importer of ids) for (const imported of importsOf(importer)) ids.add(imported)
  return [...ids].some(imported => id.test(imported))
}

/** How Vitest treats unhandled exceptions. It sends its results from a timer, which it may set while a test runs. */
export const VITEST = {
  hasSandboxes: false,
  listener: /^(?:uncaughtException|unhandledRejection)$/,
  yieldsToListeners: true,
  files: /[\\/]node_modules[\\/]@?vitest[\\/]/,
  alwaysSetsTimers: true,
}

/** Without isolation, an import of an earlier file may never end, so only those count that begin from now on. */
export function watchImports(): ImportWatch {
  const earlier = new Set(pendingImports())
  return { isImporting: () => pendingImports().some(one => !earlier.has(one)), undo: NOTHING_TO_UNDO }
}
