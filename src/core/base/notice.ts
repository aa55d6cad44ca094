import { nodeProcess } from './node'

// It is taken before a test can mock the console.
const warn = globalThis.console?.warn?.bind(globalThis.console)

/** Tells the user of something that turns no test red. In Node it passes the runner's console, which may be silent. */
export function printNotice(text: string): void {
  if (nodeProcess) nodeProcess.stderr.write(`expect-no-throw: ${text}\n`)
  else warn?.(`expect-no-throw: ${text}`)
}
