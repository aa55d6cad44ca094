// What the guard needs from its environment. An adapter hands it these, so the policy runs anywhere.
import type { Undo } from '../../core/base/patch'
import type { Origin, TestOwner, WorkLog } from '../../core/observe/work/origin'
import type { Blame } from './blame'
import type { Route, SourceName } from './finding'

/** Knows which test started a piece of work, and which work is pending. */
export interface WorkSource {
  /** Whether an origin passes through promises too. If not, work may be put down to the wrong test. */
  readonly isCertain: boolean
  readonly log: WorkLog
  /** The origin of the code that is running, or of the work that has just thrown `exception`. */
  originOf(exception?: unknown): Origin | undefined
  /** Gives `origin` to the rest of the running code, and to the work that it starts. */
  enter(origin: Origin): void
  /** Gives `origin` to `run`, and to the work that it starts. */
  runAs<Result>(origin: Origin, run: () => Result): Result
  /** Waits while work of the tests is under way or due soon, for as long as the settings allow. */
  settle(): Promise<void>
  /** Waits for the exceptions that have happened to be announced, where a later one could not be traced to its test. */
  flush?(): Promise<void>
  /** Cancels timers as the settings say. Returns the tests that fail for that, each with a list of its timers. */
  cancelLeftovers(): [test: TestOwner, timers: Error][]
}

export interface Listener {
  addedBy: TestOwner | undefined
  isOnce: boolean
}

/** An exception, as a source hands it to the guard. */
export interface Report<Test> {
  exception: unknown
  route: Route
  source: SourceName
  /** If a source leaves this out, the blame goes by the code that is running. */
  blame?: Blame<Test> | undefined
  /** The kind of library that called the code in the knowledge that it may crash. */
  expectedBy?: 'probe' | 'poller' | undefined
  /** A framework has caught it, and hands it to the test while that runs. */
  goesToRunningTest?: boolean
  /** If listeners would have kept the runner quiet: each of them. */
  heardBy?: Listener[]
  /** User code has emitted the event itself. */
  isEmittedByHand?: boolean
  /** Whether the runner by itself would have let it go. The guard asks when the test ends. */
  isDropped?: (() => boolean) | undefined
}

/** What a source can hear from the guard. */
export interface Subscriber {
  /** A test's function or one of its hooks is about to run. */
  beforeTestCode?(): void
  attemptBegan?(title: string): void
  attemptEnded?(title: string): void
  settingsChanged?(): void
}

export interface Sources<Guard> {
  work: WorkSource
  /** Each installs one way to learn of exceptions or of work. They are undone from last to first. */
  installers: ((guard: Guard) => Undo)[]
  /** The name that the innermost function of user code in an error's stack has in the source, if that is known. */
  functionNameOf: (exception: unknown) => string | undefined
  /** Gets one line for each exception that the guard sees. It is there only while debugging. */
  debug?: ((line: string) => void) | undefined
}
