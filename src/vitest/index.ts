import { afterAll, chai, expect } from 'vitest'
import './augment'
import { register } from './register'

export * from '../index'

/** The root entry's `expectNoThrow`, counted by `expect.assertions`. */
export const expectNoThrow = register({ afterAll, chai, expect })
