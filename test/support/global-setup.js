import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { hostNamed, pack, prepare } from './hosts.js'

export default function setUp(project) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'no-throw-')))
  project.provide('scratch', scratch)
  project.provide('tarball', pack(scratch))
  for (const name of project.config.provide.hosts) prepare(hostNamed(name, scratch), scratch)
  return () => rmSync(scratch, { recursive: true, force: true })
}
