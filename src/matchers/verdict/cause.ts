// Jest's and Vitest's code for printing an error.
const ERROR_PRINTER = /[\\/]jest-message-util[\\/]|\b(?:processError|serializeValue|serializeError)\b/

function askedByPrinter(): boolean {
  const limit = Error.stackTraceLimit
  Error.stackTraceLimit = 6
  const { stack = '' } = new Error()
  Error.stackTraceLimit = limit
  return ERROR_PRINTER.test(stack)
}

/**
 * Sets `cause` to the very value thrown, for every reader but the runners' error printers. Those
 * would repeat what the verdict already says, at any length and with this package's frames. Vitest's
 * also rewrites the value's fields, and Jest's crashes on a cyclic or unreadable one.
 */
export function attachCause(verdict: Error, thrown: unknown): void {
  Object.defineProperty(verdict, 'cause', {
    configurable: true,
    get: () => (askedByPrinter() ? undefined : thrown),
    set(value: unknown) {
      if (!askedByPrinter()) thrown = value
    },
  })
}
