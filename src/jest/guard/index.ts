import type { CountedExpectNoThrow } from '../augment'
import { guardFile } from './install'
import { register } from '../register'

export * from '../../index'
export { allowException, configureGuard } from '../../guard/api'

/** The root entry's `expectNoThrow`, counted by `expect.assertions`. */
export const expectNoThrow: CountedExpectNoThrow = register()

guardFile()
