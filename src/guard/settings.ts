import type { Named } from '../core/base/types'

/** What `configureGuard` has said for the running file. */
export interface Settings {
  allowed: Named[]
  crashes: boolean
  assertions: boolean
}

export const defaultSettings = (): Settings => ({ allowed: [], crashes: true, assertions: false })
