import { NoThrowUsageError } from '../matchers/errors'
import './augment'
import { register } from './register'

export * from '../index'

// Vitest cannot be required. A CommonJS file reaches it through its globals, and so does this one.
if (!('expect' in globalThis && 'chai' in globalThis)) {
  throw new NoThrowUsageError(
    "To require('expect-no-throw/vitest'), set globals: true in Vitest's config. Or use import.",
  )
}

/** The root entry's `expectNoThrow`, counted by `expect.assertions`. */
export const expectNoThrow = register(globalThis as unknown as Parameters<typeof register>[0])
