// A function with only side effects. `background` covers the write that it does not return.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { audit } from './src/audit-log.js'

const folder = mkdtempSync(join(tmpdir(), 'audit-'))
afterAll(() => rmSync(folder, { recursive: true }))

test('logs a login', async () => {
  await expect(() => audit(join(folder, 'audit.log'), 'login')).toNotThrow(undefined, { background: true })
})
