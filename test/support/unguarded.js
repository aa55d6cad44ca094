import { Suite } from './suite.js'

export const BASELINE = 'no-throw-baseline.json'

export const APP = `function titleOf(post) {
    try { return post.title } catch {}
  }
  export { titleOf }`

/** A test file whose tests each hide a crash of app.js. */
export const crashing = (...titles) => `import { titleOf } from './app.js'
  describe('posts', () => {
    ${titles.map(title => `test('${title}', () => void titleOf())`).join('\n')}
    test('is sound', () => void titleOf({}))
  })`

/** A project that knows nothing of this package. It has a setup file of its own, which its tests need. */
export function unguarded(host, files, { config, ...options } = {}) {
  const setup = { [host.runner === 'jest' ? 'setupFilesAfterEnv' : 'setupFiles']: ['./setup.js'] }
  const all = {
    'app.js': APP,
    'setup.js': 'globalThis.isSetUp = true',
    'setup.test.js': "test('is set up', () => expect(globalThis.isSetUp).toBe(true))",
    ...files,
  }
  return new Suite(host, all, { reporter: false, config: { ...setup, ...config }, ...options })
}

/** The entries of a project's baseline, as `file: test`. */
export const entriesOf = project =>
  JSON.parse(project.read(BASELINE)).entries.map(({ file, test }) => `${file}: ${test}`)
