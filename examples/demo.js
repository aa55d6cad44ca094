// Runs the examples in both runners. Some are red on purpose, so each runner should exit with 1.
import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

const RUNNERS = {
  Vitest: ['../node_modules/vitest/vitest.mjs', 'run'],
  Jest: [
    '--experimental-vm-modules',
    '--no-warnings',
    '../node_modules/jest/bin/jest.js',
    '--config=jest.config.js',
    '-i',
  ],
}

for (const [name, args] of Object.entries(RUNNERS)) {
  console.log(`\n======== ${name} ========`)
  const cwd = fileURLToPath(new URL('.', import.meta.url))
  const { status } = spawnSync(process.execPath, args, { cwd, stdio: 'inherit' })
  if (status !== 1) throw new Error(`${name} exited with ${status}.`)
}
console.log('\nThe red tests are red on purpose: examples/ shows a pass, a fail and an error in each runner.')
