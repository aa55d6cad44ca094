// Every change that this package makes to an object that is not its own. The helpers in patch.ts take only these
// names. Tests hold the lists against the source and against a real run.

/** These are undone when the check or the file ends. Each has the reason why it is made. */
export const TEMPORARY_PATCHES = {
  'process.stderr.write': "To name the test after Jest's message about work that came too late.",
  'console.error': 'To hear the exceptions that are logged, where that is asked for.',
  'process.exitCode':
    'To see the code that the function of a smoke test sets, and to keep it from the runner.',
  'Promise.race': 'To know which promises a background check need not wait for.',
  'Object.getOwnPropertySymbols': 'To hide the symbols that an async hook puts on each promise.',
  'Promise.prototype[Symbol.toStringTag]': 'To hide those symbols from node:assert and the console too.',
  'Error.stackTraceLimit': 'To record enough frames, for the moment in which a stack is taken.',
  'Error.prepareStackTrace':
    'To read the frames and function names of a stack before a source map changes them, and to keep our frames out of a log.',
  'inspector.Session.prototype.post': "To switch pauses on again after an error monitor's session.",
  'globalThis[Symbol(receiver)]': 'To get an exception from the inspector, for the moment of a pause.',
  'zone.js: its rejection hook and list': 'To hear the rejections that zone.js keeps from Node.',
  'zone.js: Zone.prototype.fork': "To hear the exceptions that Angular's zone catches.",
  'Jest: vm.Module.prototype.link, vm.Module.prototype.evaluate':
    'To wait for an import(), in a smoke test and at the end of a file.',
  'Vitest: globalThis.console': 'To keep Vitest in a browser from logging what the guard reports or allows.',
  'chai: the prototype of its assertions':
    'To know what an inline snapshot of a throw receives, without a frame of ours on its stack.',
  "Jest: V8's flag --expose-gc":
    'To get the function that collects ended files, for one moment in each worker.',
}

const KEPT_BY_MODULES = 'Modules keep it as they load.'
const GOES_WITH_OWNER = 'It goes with the object that it is on.'
const SERVES_LATER_FILES = 'It serves the later files of the worker.'

/** These stay. Each has the reason why it is made, and why it is not undone. */
export const LASTING_PATCHES = {
  'process.emit': [
    'To hear an uncaught exception or an unhandled rejection before the runner does.',
    'In Vitest, an import() may fail after its file. In Jest, it goes once no work is pending.',
  ],
  'process.exit': ['To turn a call into an exception, in Jest as in Vitest.', KEPT_BY_MODULES],
  'requestAnimationFrame, cancelAnimationFrame': ['To know which test asked for a frame.', KEPT_BY_MODULES],
  'setTimeout, clearTimeout': [
    'To know which test set a timer, in a browser and in happy-dom.',
    KEPT_BY_MODULES,
  ],
  'setInterval, clearInterval': ['To know which test set an interval, in a browser.', KEPT_BY_MODULES],
  'fs.statSync and the other synchronous functions that look for a file': [
    'To spare the debugger a pause at each ENOENT.',
    KEPT_BY_MODULES,
  ],
  'Module.prototype._compile': [
    'To know, under the plugin, that user code is loaded with require.',
    'It goes once that has happened.',
  ],
  'assert.throws, assert.rejects': ['To know what a test asserts to be thrown.', KEPT_BY_MODULES],
  'fetch, the readers of Response.prototype, XMLHttpRequest.prototype.send': [
    'To know that a request is under way, in a browser.',
    KEPT_BY_MODULES,
  ],
  'MessagePort.prototype.postMessage': [
    'To know that a framework is still rendering, in a browser.',
    SERVES_LATER_FILES,
  ],
  'Worker.prototype.addEventListener, Worker.prototype.onerror': [
    'To know whether someone hears the exception of a Worker.',
    SERVES_LATER_FILES,
  ],
  'The listeners of the window': [
    'To hear what the DOM reports. One more is there only while it has to keep the runner quiet.',
    'Only a listener that was added early is first in line.',
  ],
  'globalThis[Symbol(shared)]': [
    'To share state among the copies of one version of this package.',
    GOES_WITH_OWNER,
  ],
  'globalThis.__expectNoThrow__': [
    'To hear from the code that the plugin has instrumented.',
    SERVES_LATER_FILES,
  ],
  'resource[Symbol(origin)]': ['To note on each promise, timer and request who started it.', GOES_WITH_OWNER],
  'The stack of an error': [
    "To take this package's frames out of an error that the runner prints.",
    GOES_WITH_OWNER,
  ],
  'chai: assertions with "throw" or "reject" in their name': [
    'To know the same of expect.',
    'Another plugin may have wrapped them since.',
  ],
  'Jest: error.wrapsFailedAssertion': [
    'To tell the reporter what a worker does not pass on.',
    GOES_WITH_OWNER,
  ],
  'Jest: vm.compileFunction, vm.Script': [
    'To compile each module once for all files of a worker.',
    SERVES_LATER_FILES,
  ],
  'Jest: the functions of tests and hooks': ['To know which test is running.', GOES_WITH_OWNER],
  'Jest: the lists of hooks and event handlers': [
    'To run last, and to hear when a test begins and of a late rejection handler.',
    GOES_WITH_OWNER,
  ],
  'Jest: expect, its matchers': ['To know what a test asserts to be thrown.', GOES_WITH_OWNER],
  'Jest: the count of assertions': [
    'To know that a matcher has run which could not be wrapped.',
    GOES_WITH_OWNER,
  ],
  "Vitest: the fields of a verdict's cause": [
    'To put back what Vitest overwrites as it prints.',
    GOES_WITH_OWNER,
  ],
  "Vitest: its runner's methods": [
    'To know when a file or an attempt begins, when a file ends, and how much time a test has left.',
    SERVES_LATER_FILES,
  ],
  'Vitest: test.extend, test.override, test.scoped': [
    'To know the work of a fixture that tests share.',
    SERVES_LATER_FILES,
  ],
}

export type PatchName = keyof typeof TEMPORARY_PATCHES | keyof typeof LASTING_PATCHES
