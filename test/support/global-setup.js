import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { hostIn, pack, prepare } from './hosts.js'

export default function setUp(project) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'no-throw-')))
  project.provide('scratch', scratch)
  project.provide('tarball', pack(scratch))
  const { hosts, otherHosts } = project.config.provide
  for (const name of [...hosts, ...otherHosts]) prepare(hostIn(scratch, name), scratch)
  return () => rmSync(scratch, { recursive: true, force: true })
}
