/** How a runner treats stray exceptions when there is no guard. */
export interface Runner<Test> {
  /** Whether each file has a sandbox, which any hold on `process` would keep alive. */
  hasSandboxes: boolean
  /** The line with which the running file would import `name` from the guard's entry. */
  importOf: (name: string) => string
  /** The name of its listeners on `process`. */
  listener: RegExp
  /** Whether it keeps quiet if `process` has another listener. */
  yieldsToListeners: boolean
  /** Its files, if it sets timers of its own in the course of a test. */
  files?: RegExp
  /** What it prints, in place of throwing, of work that comes after its file. */
  complaint?: RegExp
  /** Follows an unhandled rejection. The answer tells whether a handler came while it still forgives that. */
  followRejection?(promise: object, test: Test | undefined): () => boolean
}
