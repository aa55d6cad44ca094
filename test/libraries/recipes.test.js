// Each recipe of the docs passes on what is sound, and fails on what is broken.
import { expect, test } from 'vitest'
import { configsOf } from '../support/docs.js'
import { hostNamed } from '../support/harness.js'
import { Suite } from '../support/suite.js'

const APP = {
  'src/app.js': `import express from 'express'
    export const app = express()
      .get('/users/:id', ({ params }, response) => response.json(params))
      .get('/settings', () => { throw new Error('MAIL_HOST is not set') })
      .get('/teams/:team', (_, response) => response.end())
      .post('/users', () => saev())`,
  'src/mocks.js': `import { delay, http, HttpResponse } from 'msw'
    export const handlers = [
      http.get('http://localhost/user', () => delay(20).then(() => HttpResponse.json({ name: 'Ada' }))),
      http.get('http://localhost/news', () => HttpResponse.text('<html>')),
    ]`,
  'src/routes.jsx': `import { useQuery } from '@tanstack/react-query'
    import '@testing-library/react'
    import { Suspense, use, useState } from 'react'
    const load = async name => (await fetch('http://localhost/' + name)).json()
    const Query = ({ name }) => useQuery({ queryKey: [name], queryFn: () => load(name) }).data?.name
    const City = ({ user }) => use(user).profile.city
    function Suspending() {
      const [user] = useState(() => load('user'))
      return <Suspense><City user={user} /></Suspense>
    }
    export const routes = [{ path: '/', errorElement: 'Sorry', hydrateFallbackElement: 'Wait', children: [
      { index: true, element: 'Home' },
      { path: 'users/:id', element: <Query name="user" /> },
      { path: 'query', element: <Query name="news" /> },
      { path: 'loader', element: 'News', loader: () => load('news') },
      { path: 'suspending', element: <Suspending /> },
    ] }]`,
  'src/jobs/broken.js': `import pino from 'pino'
    export default async () => { try { new Date('soon').toISOString() } catch (error) { pino({ enabled: false }).error(error) } }`,
  'src/jobs/sound.js': 'export default async () => {}',
  'src/lib/broken.js': 'try { saev() } catch {}',
  'src/lib/sound.js': 'export default 1',
  'src/cli.js': `export const commands = { broken: () => void setTimeout(() => saev(), 20), sound() {} }
    export const run = ([name, flag]) => (flag === '--help' ? process.exit(0) : commands[name]())`,
  'bin.js': "import { run } from './src/cli.js'\nrun(process.argv.slice(2))",
}

test.each([false, true])('every route, page, job, module and command, with the plugin: %s', async plugin => {
  const recipes = Object.entries(configsOf('docs/recipes.md')).filter(([name]) => name.includes('.test.'))
  const { report, output } = await new Suite(
    hostNamed('vitest5'),
    { ...APP, ...Object.fromEntries(recipes) },
    { libraries: 'apps', plugin, config: { testTimeout: 30_000 } },
  ).test()
  expect(output).not.toContain('not wrapped in act')
  expect(
    report.tests.map(({ name, errors }) => [name, ...errors.map(error => (error.thrown ?? error).message)]),
    output,
  ).toEqual([
    ['broken runs', expect.stringMatching(/exited with 1[^]*saev is not defined/)],
    ['sound runs'],
    ['broken shows its help'],
    ['sound shows its help'],
    ['./src/jobs/broken.js runs', 'Invalid time value'],
    ['./src/jobs/sound.js runs'],
    ['./src/lib/broken.js loads', 'saev is not defined'],
    ['./src/lib/sound.js loads'],
    ['/ renders'],
    ['/users/:id renders'],
    ['/query renders', expect.stringContaining('not valid JSON')],
    ['/loader renders', expect.stringContaining('not valid JSON')],
    ['/suspending renders', expect.stringContaining("reading 'city'")],
    ['GET /users/:id'],
    ['GET /settings', 'MAIL_HOST is not set'],
    ['GET /teams/:team', 'Give :team a value.'],
  ])
})
