/** The config for `jsdom` or `happy-dom`. */
export function configFor(host, dom) {
  if (host.runner === 'vitest') return { environment: dom }
  return {
    testEnvironment: dom === 'happy-dom' ? '@happy-dom/jest-environment' : dom,
    testEnvironmentOptions: { customExportConditions: ['node'] },
  }
}
