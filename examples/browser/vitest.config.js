// Install vitest, @vitest/browser-playwright and expect-no-throw, and run `npx vitest run` in this folder.
import { playwright } from '@vitest/browser-playwright'
import guard from 'expect-no-throw/vitest/plugin'

export default {
  plugins: [guard()],
  test: {
    include: ['*.browser.js'],
    browser: { enabled: true, headless: true, provider: playwright(), instances: [{ browser: 'chromium' }] },
  },
}
