import { configFor } from './environments.js'
import { Suite } from './suite.js'

// The page takes longer to load than the guard waits for timers, and needs the window, as a real one does.
const slowPage = last => `await Atomics.waitAsync(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400).value
  const { title } = window.document
  ${last}`
const ROUTER = `import { createMemoryHistory, createRouter } from 'vue-router'
  const routes = [{ path: '/', component: () => import('./vue-page.js') }]
  test('RESULT: a lazy route that may crash', () => void createRouter({ history: createMemoryHistory(), routes }).push('/').catch(() => {}))`
const LAZY = `import { render } from '@testing-library/react'
  import { createElement as h, lazy, Suspense } from 'react'
  const Page = lazy(() => import('./react-page.js'))
  test('RESULT: React.lazy, which may crash', () => void render(h(Suspense, null, h(Page))))`

/** Two files whose tests end while a lazy page is loading. Each page notes that it has loaded, or crashes. */
export function lazyPages(host, { crashes, plugin }) {
  const last = crashes
    ? 'export default title.missing.page'
    : "console.log('page loaded')\nexport default () => title"
  const result = crashes ? 'error' : 'pass'
  const withNeighbour = source => `${source.replace('RESULT', result)}\ntest('pass: a later test', () => {})`
  const files = {
    'vue-page.js': slowPage(last),
    'react-page.js': slowPage(last),
    'router.test.js': withNeighbour(ROUTER),
    'lazy.test.js': withNeighbour(LAZY),
  }
  return new Suite(host, files, {
    guard: true,
    plugin,
    libraries: 'libraries',
    config: configFor(host, 'jsdom'),
  })
}
