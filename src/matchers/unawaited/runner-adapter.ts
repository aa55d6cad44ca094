import type { Ledger } from './unawaited-checks'

/** The longest timeout that a hook can have. A ledger keeps its own, shorter one. */
export const NO_HOOK_TIMEOUT = 2 ** 31 - 1

/** What a runner's adapter adds to the checks. */
export interface Host {
  /** The ledger of the test that is asking for a check. Nothing, if no report could be made. */
  currentLedger(create: () => Ledger): Ledger | undefined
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
