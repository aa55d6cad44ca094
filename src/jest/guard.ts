import type { CountedExpectNoThrow } from './augment'
import { guardFile } from './guard-file'
import { register } from './register'

export * from '../index'
export { allowException, configureGuard } from '../guard'

/** The root entry's `expectNoThrow`, counted by `expect.assertions`. */
export const expectNoThrow: CountedExpectNoThrow = register()

guardFile()
