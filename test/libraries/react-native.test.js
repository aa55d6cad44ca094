import { test } from 'vitest'
import { expectTitledResults, fixtures, hostNamed } from '../support/harness.js'
import { Suite } from '../support/suite.js'

const SOURCE = `import { render, waitFor } from '@testing-library/react-native'
  import { createElement as h } from 'react'
  import Native from 'react-native'
  import { quietly, titleOf } from './helpers.js'

  test('error: a crash after the first render, which loads modules that Jest has not cached', () => {
    render(h(Native.ScrollView, null, h(Native.Text, null, 'Hello'))).getByText('Hello')
    quietly(titleOf)()
  }, 150_000)
  test('pass: waitFor may look too early', async () => {
    const calls = []
    setTimeout(() => calls.push('a'), 20)
    await waitFor(() => calls[0].length, { interval: 5 })
  })`

test('React Native, with its preset and its Testing Library', async () => {
  const host = hostNamed('native')
  const files = {
    ...fixtures(),
    'a.test.js': SOURCE,
    'babel.config.json': { presets: ['module:@react-native/babel-preset'] },
  }
  // The packages are linked from outside the project, where a root's Babel config still applies.
  const config = { preset: 'react-native', cacheDirectory: './cache' }
  expectTitledResults(await new Suite(host, files, { config, guard: true }).test())
})
