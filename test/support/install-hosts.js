// Installs the named folders of test/hosts from their lockfiles, unless they are up to date.
import { execFileSync } from 'node:child_process'
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { checkout } from './hosts.js'

const changedAt = path => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0

for (const name of process.argv.slice(2)) {
  const cwd = join(checkout, 'test/hosts', name)
  if (changedAt(join(cwd, 'node_modules/.package-lock.json')) >= changedAt(join(cwd, 'package-lock.json')))
    continue
  execFileSync('npm', ['ci', '--prefix', cwd, '--loglevel', 'error'], { cwd, stdio: 'inherit' })
}
