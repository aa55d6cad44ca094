import type { CallSite } from '../../core/base/call-site'
import type { Work } from './work'

/** The work that a check, or the tests of a file, have started. `Test` says who has started each piece. */
export abstract class WorkList<Test> {
  #all: { work: Work; test: Test }[] = []
  isClosed = false

  /** The current stack, if a verdict may have to show where work of this type began. */
  abstract siteFor(type: string): CallSite | undefined

  add(work: Work, test: Test): void {
    if (!this.isClosed) this.#all.push({ work, test })
  }

  /** The work that has not ended. The rest is forgotten. */
  prune(): { work: Work; test: Test }[] {
    return (this.#all = this.#all.filter(({ work }) => work.state !== 'ended'))
  }

  /** Notes no more work. */
  close(): void {
    this.isClosed = true
    this.#all = []
  }
}
