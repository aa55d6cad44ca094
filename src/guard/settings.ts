import type { Named } from '../core/base/types'

export const defaultSettings = () => ({
  allowed: [] as Named[],
  crashes: true,
  assertions: false,
  wait: 100,
  leftovers: 'leave' as 'leave' | 'cancel' | 'fail',
})

/** What `configureGuard` has said for the running file. */
export type Settings = ReturnType<typeof defaultSettings>
