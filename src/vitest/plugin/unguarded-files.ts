// Whatever has kept the guard out of a file, the run says so.
import { relativePath } from '../../core/base/paths'
import { read } from '../../core/base/values'
import { type FileStatus, STATUS_KEY } from '../provided'
import { namesOf } from './guard-project'
import type { Project, TestModule, Vitest } from './vitest-api'

const MAX_FILES = 5
const NO_REASON =
  "Its setup file did not run. Look for a plugin or a pool that replaces the project's setupFiles."

function hasRunTests(file: TestModule): boolean {
  if (read(file.meta(), 'typecheck') === true) return false
  return [...file.children.allTests()].some(test => /^(?:passed|failed)$/.test(test.result().state))
}

/** Names the files of `projects` whose tests have run without the guard, once for each reason. */
export function reportUnguardedFiles(vitest: Vitest, projects: Project[]): void {
  const byReason = new Map<string, TestModule[]>()
  for (const file of vitest.state.getTestModules()) {
    const status = read(file.meta(), STATUS_KEY) as FileStatus | undefined
    if (status?.isGuarded || !projects.includes(file.project) || !hasRunTests(file)) continue
    const reason = status?.obstacle ?? NO_REASON
    byReason.set(reason, [...(byReason.get(reason) ?? []), file])
  }
  for (const [reason, files] of byReason) {
    const paths = files.slice(0, MAX_FILES).map(({ moduleId }) => relativePath(vitest.config.root, moduleId))
    const more = files.length > MAX_FILES ? ` and ${files.length - MAX_FILES} more` : ''
    const owners = namesOf([...new Set(files.map(({ project }) => project))])
    vitest.logger.error(
      `expect-no-throw: THE GUARD WAS OFF in ${paths.join(', ')}${more}, of ${owners}. ${reason}`,
    )
  }
}
