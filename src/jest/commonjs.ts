// Jest compiles the setup line's modules anew for each test file. This entry, which `require` gets,
// leaves the bulk of the package unloaded until a file makes a check. Its types are those of index.ts.
import { beforeAll, jest } from '@jest/globals'
import type * as Root from '../index'
import type * as Matchers from '../matchers'
import { circusState, concurrentTests } from './internals'
import { register } from './register'

function lazily<Module>(builtFile: string): () => Module {
  let loaded: Module | undefined
  return () => (loaded ??= jest.requireActual<Module>(builtFile))
}

const root = lazily<typeof Root>('./index.cjs')
const matchers = lazily<typeof Matchers>('./matchers.cjs')
const expectNoThrow = register(root, matchers)

// Once any concurrent test has ended, Jest 30 refuses to load modules for the others.
const circus = circusState()
if (circus?.hasStarted === false) {
  beforeAll(() => {
    if (concurrentTests(circus.rootDescribeBlock).length > 0) for (const load of [root, matchers]) load()
  })
}

export default {
  expectNoThrow,
  get checkNoThrow() {
    return root().checkNoThrow
  },
  get NoThrowAssertionError() {
    return root().NoThrowAssertionError
  },
  get NoThrowUsageError() {
    return root().NoThrowUsageError
  },
  get UnexpectedThrowError() {
    return root().UnexpectedThrowError
  },
} satisfies typeof Root
