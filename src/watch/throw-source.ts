/** One way to see exceptions before anything catches them: the debugger, or instrumented code. */
export interface ThrowSource {
  name: 'inspector' | 'plugin'
  /** It is called again whenever a subscriber joins. */
  start(): void
  stop(): void
  /** Whether a poller is to be recognised after an `await` too, which slows async code down. */
  traceAwaits(isOn: boolean): void
}
