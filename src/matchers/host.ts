import type { CallSite } from './frames'

/** An async check that has begun. */
export interface OpenCheck {
  name: string
  site: CallSite
  /** `expect.soft` handles the promise itself, which is no sign that the test awaits it. */
  soft: boolean
}

/** What a runner's adapter adds to the checks. */
export interface Host {
  /** Returns a promise like `verdict` that fails the test even if nobody awaits it. */
  follow<T>(verdict: Promise<T>, check: OpenCheck): Promise<T>
  /** The message given to the running `expect(subject, message)`. */
  expectMessage?(): string | undefined
}

// On the global object, so that one setup line serves every copy and entry of this package.
const HOST = Symbol.for('expect-no-throw.host')
const slot = globalThis as { [HOST]?: Host }

export const currentHost = (): Host | undefined => slot[HOST]

export function installHost(host: Host): void {
  Object.defineProperty(slot, HOST, { value: host, configurable: true })
}
