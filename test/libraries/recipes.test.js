// Each recipe of the docs passes on what is sound, and fails on what is broken.
import { expect, test } from 'vitest'
import { configsOf } from '../support/docs.js'
import { hostNamed } from '../support/harness.js'
import { Suite } from '../support/suite.js'

const page = text => `import { useEffect, useState } from 'react'
  export default function Page() {
    const [user, setUser] = useState()
    useEffect(() => void setTimeout(() => setUser({ name: 'Ada' }), 20), [])
    return <p>{user && ${text}}</p>
  }`

const APP = {
  'src/pages/Broken.jsx': page('user.profile.city'),
  'src/pages/Sound.jsx': page('user.name'),
  'src/pages/Suspending.jsx': `import { Suspense, use, useState } from 'react'
    const City = ({ user }) => use(user).profile.city
    export default function Page() {
      const [user] = useState(() => new Promise(resolve => setTimeout(resolve, 20, {})))
      return <Suspense><City user={user} /></Suspense>
    }`,
  'src/lib/broken.js': 'try { saev() } catch {}',
  'src/lib/sound.js': 'export default 1',
  'src/cli.js': `export const commands = { broken: () => void setTimeout(() => saev(), 20), sound() {} }
    export const run = ([name, flag]) => (flag === '--help' ? process.exit(0) : commands[name]())`,
}

test('every page, module and command', async () => {
  const host = hostNamed('vitest5')
  const recipes = Object.entries(configsOf('docs/recipes.md')).filter(([name]) => name.includes('.test.'))
  const { report, output } = await new Suite(
    host,
    { ...APP, ...Object.fromEntries(recipes) },
    { libraries: 'libraries' },
  ).test()
  expect(
    report.tests.map(({ name, kind }) => `${name}: ${kind}`),
    output,
  ).toEqual([
    'broken runs: fail',
    'sound runs: pass',
    'broken shows its help: pass',
    'sound shows its help: pass',
    './src/lib/broken.js loads: fail',
    './src/lib/sound.js loads: pass',
    './src/pages/Broken.jsx renders: fail',
    './src/pages/Sound.jsx renders: pass',
    './src/pages/Suspending.jsx renders: fail',
  ])
})
