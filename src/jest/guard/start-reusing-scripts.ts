import { packageFolder } from '../../core/base/frames'
import { threadProcess } from '../../core/base/node'
import type * as reuseScripts from './reuse-scripts'

/** Node's own `require` loads the file outside Jest's sandbox, and runs it once for the thread. */
export function startReusingScripts(): void {
  const createRequire = threadProcess?.getBuiltinModule('module').createRequire
  if (!createRequire || !packageFolder()) return
  const { beginFile } = createRequire(packageFolder())('./no-throw-reuse-scripts.cjs') as typeof reuseScripts
  beginFile()
}
