import { shared } from '../base/shared'
import type { TestOwner } from './work/origin'

/** An exception that is on its way to no caller, and that no check has taken. */
export interface Stray {
  exception: unknown
  route: 'uncaughtException' | 'unhandledRejection' | 'window' | 'exit'
  /** The test that started the work which it comes from. */
  test: TestOwner | undefined
  /** The promise of an unhandled rejection. */
  promise?: object | undefined
  /** Whether the application has dealt with it after all. */
  isCancelled?: () => boolean
}

/** What the guard adds to the checks' watch over `process` and the window. */
export interface Overseer {
  /** The test that started the work which is running, or has just thrown `exception`. */
  testOfWork(exception?: unknown): TestOwner | undefined
  /** Returns true if the runner is not to hear of it. */
  take(stray: Stray): boolean
  /** A check has dealt with this exception. */
  leave(exception: unknown, test: TestOwner | undefined): void
  /** Takes the error of a check of `test` that nobody awaited. */
  takeLost(error: unknown, test: TestOwner): void
}

export const oversight = shared<{ overseer?: Overseer | undefined }>('oversight', () => ({}))
