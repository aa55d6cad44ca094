import { Suite } from './suite.js'

// It takes longer than the check waits, as the first transform of a large page does on a slow machine.
const SLOW_TRANSFORM = `{
  name: 'slow',
  transform: (_, id) => (id.endsWith('page.js') ? new Promise(resolve => setTimeout(resolve, 1500)) : undefined),
}`

const FILES = {
  'page.js': `import { useEffect, useState } from 'react'
    export function Component() {
      const [user, setUser] = useState()
      useEffect(() => void setTimeout(setUser, 200, {}), [])
      return user ? user.profile.city : 'Loading'
    }`,
  'route.test.js': `import { createElement as h } from 'react'
    import { createRoot } from 'react-dom/client'
    import { createMemoryRouter, RouterProvider } from 'react-router'
    const routes = [{ path: '/', lazy: () => import('./page.js'), errorElement: 'Sorry', hydrateFallbackElement: 'Wait' }]
    const render = () => createRoot(document.createElement('div')).render(h(RouterProvider, { router: createMemoryRouter(routes) }))
    test('fail: a lazy route, says "city"', () => expect(render).toRunCleanly(), 60_000)`,
}

/** A smoke test of a lazy route that is slow to transform, and crashes once its data has come. */
export function slowRoute(host, { browser }) {
  const include = ['react', 'react-dom/client', 'react-router']
  return new Suite(host, FILES, {
    libraries: browser ? 'apps' : 'libraries',
    plugin: browser || host.major === 5,
    plugins: SLOW_TRANSFORM,
    ...(browser ? { browser: { optimizeDeps: { include } } } : { config: { environment: 'jsdom' } }),
  })
}
