import type { CountedExpectNoThrow } from './augment'
import { register } from './register'

export * from '../index'

/** The root entry's `expectNoThrow`, counted by `expect.assertions`. */
export const expectNoThrow: CountedExpectNoThrow = register()
