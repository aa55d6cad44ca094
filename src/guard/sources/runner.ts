/** How a runner treats unhandled exceptions when there is no guard. */
export interface Runner<Test> {
  /** Whether each file has a sandbox, which any patch of `process` would keep alive. */
  hasSandboxes: boolean
  /** The name of its listeners on `process`. */
  listener: RegExp
  /** Whether it keeps quiet if `process` has another listener. */
  yieldsToListeners: boolean
  /** Its files. A timer that they set in the course of a test is no leftover. */
  files: RegExp
  /** Whether it always has such a timer pending, which the end of a file must not wait for. */
  alwaysSetsTimers: boolean
  /** What it prints, in place of throwing, of work that comes after its file. */
  lateWorkMessage?: RegExp
  /** Watches an unhandled rejection. The returned function says whether a handler came early enough for the runner. */
  watchRejection?(promise: object, test: Test | undefined): () => boolean
}
