import type { Origin, TestOwner } from './work/origin'

export type SourceName =
  'process' | 'process.exit' | 'window' | 'inspector' | 'plugin' | 'zone.js' | 'console' | 'check'

/** On these routes an exception has left the program. `escaped` is a plain throw out of a check's function. */
export const ESCAPES = ['escaped', 'uncaughtException', 'unhandledRejection', 'window'] as const

/** How an exception came to light. On the last three it is seen where it is thrown, so something may yet catch it. */
export type Route =
  (typeof ESCAPES)[number] | 'exit' | 'logged' | 'crash' | 'thrownInUserCode' | 'thrownElsewhere'

/** A listener of the application on `process`. */
export interface Listener {
  addedBy: TestOwner | undefined
  isOnce: boolean
}

export interface Trace {
  mayReachUserCode: boolean
  /** The file of user code whose `catch` takes it. */
  catchingFile?: string | undefined
}

/** One exception, as every source emits it. The same exception may be seen on several routes. */
export interface Sighting {
  exception: unknown
  route: Route
  source: SourceName
  /** Who started the work that it comes from. */
  origin: Origin | undefined
  /** The tests that were running when it happened, if that was some time before it was seen. */
  running?: readonly TestOwner[] | undefined
  /** The part of a library that has called the code in the knowledge that it may throw. */
  expectedBy?: 'probe' | 'poller' | 'error handler' | undefined
  /** How it has come into user code, if it has: thrown there or by a function that it calls, or by a promise. */
  reachedBy?: 'throw' | 'rejection' | undefined
  /** The `catch` of user code that takes it, as a path from the root, with its line if that is known. */
  caughtIn?: string | undefined
  /** Works out what the source can tell of its way, which is slow. It is asked only for a test that is red. */
  trace?: (() => Trace) | undefined
  /** A library has caught it in the very file that provoked it, as a library's own probe does. */
  staysInLibrary?: boolean | undefined
  /** The code with which `process.exit` was called. */
  exitCode?: number | string | undefined
  /** It is a crash on a name that does not exist: a variable, or an export of a mock. */
  isTypo?: boolean | undefined
  /** A poller is calling, or was before an `await`. */
  isPolled?: boolean | undefined
  /** A framework has caught it, and hands it to its test, which is still running. */
  goesToRunningTest?: boolean | undefined
  /** The listeners that have heard it, if they would have kept the runner quiet. */
  heardBy?: Listener[] | undefined
  /** User code has emitted the event itself. */
  isEmittedByHand?: boolean | undefined
  /** Who has handed it to `console.error`, if it was logged: user code, or else a library. */
  isLoggedByUserCode?: boolean | undefined
  isConsoleMocked?: boolean | undefined
  /** Whether the application has cancelled or handled it in time for the runner. This may become true later. */
  isCancelled?: (() => boolean) | undefined
  /** Whether a rejection has got a handler since it was called unhandled. */
  isHandledLate?: (() => boolean) | undefined
  /** What the source knows of the cause, for any verdict on this exception. It is asked when the test ends. */
  advice?: (() => string | undefined) | undefined
}

export const isEscape = ({ route }: { route: string }): boolean => ESCAPES.some(one => one === route)

export const isThrownOnPurpose = (route: Route): route is 'thrownInUserCode' | 'thrownElsewhere' =>
  route === 'thrownInUserCode' || route === 'thrownElsewhere'

/** Whether the exception is merely seen in passing, so that nobody has to take it from the runner. */
export const isSeenInPassing = ({ route }: Sighting): boolean =>
  route === 'logged' || route === 'crash' || isThrownOnPurpose(route)
