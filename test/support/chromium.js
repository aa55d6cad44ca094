import { execFileSync } from 'node:child_process'

export const PROVIDER_IMPORT = "import { playwright } from '@vitest/browser-playwright'"
/** The projects of one host share their node_modules, so each gets a cache of its own. */
export const CACHE_DIR = '.cache/node_modules/.vite'

// Chromium talks to the test's server alone.
const args = [
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1',
]

/** The source of Vitest's option `browser`. */
export function chromium() {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim()
  const provider = `playwright(${JSON.stringify({ launchOptions: { executablePath, args } })})`
  return `{ enabled: true, headless: true, screenshotFailures: false, provider: ${provider}, instances: [{ browser: 'chromium' }] }`
}
