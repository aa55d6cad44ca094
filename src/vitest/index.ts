import './augment'
import { loadedVitest, register } from './register'

export * from '../index'

/** The root entry's `expectNoThrow`, counted by `expect.assertions`. */
export const expectNoThrow = register(loadedVitest() ?? (await import('vitest')))
