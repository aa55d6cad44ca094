// What `require` gets. Under `automock` Jest would replace every file of this package with a mock,
// so this one exempts them all before it loads the adapter. Its types are those of index.ts.
import { jest } from '@jest/globals'

const BUILT_FILES = ['index', 'matchers', 'jest', 'no-throw-core', 'no-throw-rolldown-runtime']
for (const name of BUILT_FILES) jest.unmock(`./${name}.cjs`)

export default jest.requireActual<object>('./no-throw-jest.cjs')
