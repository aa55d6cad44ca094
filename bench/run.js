// Usage: npm run bench [-- checks background setup guard plugin exceptions baseline reporters contracts]
import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { hostIn, pack, prepare } from '../test/support/hosts.js'
import { judge } from './targets.js'

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'no-throw-bench-')))
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }))
pack(scratch)
const hosts = ['vitest4', 'vitest5', 'jest30'].map(name => hostIn(scratch, name))
const browser = hostIn(scratch, 'browser')
for (const host of [...hosts, browser]) prepare(host, scratch)

// Each part, and what it runs on. A part is loaded after the build, since some import the package.
const PARTS = {
  checks: hosts.map(host => [host.name, host]),
  background: [['node']],
  setup: hosts.filter(host => host.name !== 'vitest5').map(host => [host.name, host]),
  guard: hosts.filter(host => host.name !== 'vitest5').map(host => [host.name, host]),
  plugin: [['vitest4', hosts[0], browser]],
  exceptions: [['vitest4', hosts[0]]],
  baseline: hosts.filter(host => host.name !== 'vitest5').map(host => [host.name, host]),
  reporters: ['vitest', 'jest'].map(runner => [runner, runner, scratch]),
  contracts: [['node']],
}
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)
const unknown = chosen.filter(part => !Object.hasOwn(PARTS, part))
if (unknown.length > 0)
  throw new Error(`There is no part ${unknown}. The parts are ${Object.keys(PARTS).join(', ')}.`)

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version} (Vitest 5: Node 24)`)
for (const part of chosen) {
  const { [part]: measure } = await import(`./${part}.js`)
  for (const [place, ...args] of PARTS[part]) {
    const rows = await measure(...args)
    console.log(`\n${part}, ${place} (${(process.uptime() / 60).toFixed(1)} minutes in)`)
    for (const [label, measured, target] of rows) {
      const { value, remark, fails } = judge(measured, target)
      const limit = target?.atMost === undefined ? '' : `≤ ${target.atMost}`
      console.log(`  ${label.padEnd(46)}${value.toFixed(2).padStart(9)}  ${limit}  ${remark}`.trimEnd())
      if (fails) process.exitCode = 1
    }
  }
}
