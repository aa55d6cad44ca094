/**
 * Every change that this package makes to an object that is not its own, with the reason. The helpers in
 * patch.ts take only these names. Tests hold this list against the docs and against a real run.
 */
export const PATCHES = {
  'process.emit': 'To hear an uncaught exception or an unhandled rejection before the runner does.',
  'process.exit': 'To turn a call into an exception, in Jest as in Vitest.',
  'process.stderr.write': "To name the test after Jest's message about work that came too late.",
  'requestAnimationFrame, cancelAnimationFrame': 'To know which test asked for a frame.',
  'setTimeout, clearTimeout': 'To know which test set a timer, in a browser and in happy-dom.',
  'setInterval, clearInterval': 'To know which test set an interval, in a browser.',
  'Promise.race': 'To know which promises a background check need not wait for.',
  'Object.getOwnPropertySymbols': 'To hide the symbols that an async hook puts on each promise.',
  'Promise.prototype[Symbol.toStringTag]': 'To hide those symbols from node:assert and the console too.',
  'Error.stackTraceLimit': 'To record enough frames, for the moment in which a stack is taken.',
  'Error.prepareStackTrace':
    'To read the frames and function names of a stack before a source map changes them.',
  'inspector.Session.prototype.post': "To switch pauses on again after an error monitor's session.",
  'globalThis[Symbol(receiver)]': 'To get an exception from the inspector, for the moment of a pause.',
  'globalThis[Symbol(shared)]': 'To share state among the copies of one version of this package.',
  'globalThis.__expectNoThrow__': 'To hear from the code that the plugin has instrumented.',
  'resource[Symbol(origin)]': 'To note on each promise, timer and request who started it.',
  'fs.statSync and the other synchronous functions that look for a file':
    'To spare the debugger a pause at each ENOENT.',
  'assert.throws, assert.rejects': 'To know that a test asserts a throw.',
  'Assertions with "throw" or "reject" in their name': 'To know that a test asserts a throw, in expect.',
  'zone.js: its rejection hook and list': 'To hear the rejections that zone.js keeps from Node.',
  'zone.js: Zone.prototype.fork': "To hear the exceptions that Angular's zone catches.",
  'Jest: vm.compileFunction, vm.Script': 'To compile each module once for all files of a worker.',
  'Jest: vm.Module.prototype.link, vm.Module.prototype.evaluate':
    'To wait for an import() at the end of a file.',
  'Jest: the functions of tests and hooks': 'To know which test is running.',
  'Jest: the lists of hooks and event handlers': 'To run last, and to hear of a late rejection handler.',
  'Jest: the state of expect': 'To know that a test uses .rejects.',
  "Vitest: its runner's methods": 'To know when a file or an attempt begins, and when a file ends.',
  'Vitest: test.extend, test.override, test.scoped': 'To know the work of a fixture that tests share.',
}

export type PatchName = keyof typeof PATCHES
