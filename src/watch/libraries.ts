// What we know of other libraries' frames. Each row has a test beside the real library.
import type { Frame } from '../core/base/frames'

/** A row's pattern is tried on `path function`. React's rows have no path, since frameworks bundle it. */
const LIBRARIES = {
  /** It calls the user's code in the knowledge that it may crash, and catches that. */
  probe: [
    // React calls a component without props, to word a warning or a stack.
    /\b(?:describeNativeComponentFrame|DetermineComponentFrameRoot)$/,
    // React tries a store's selector for a component that may be about to go, as with react-redux and zustand.
    / checkIfSnapshotChanged$/,
  ],
  /** It calls a callback again until that stops throwing. */
  poller: [
    // `vi.waitFor`, and Testing Library's `waitFor` for the DOM and for React Native. In a browser they are in bundles.
    /\/(?:node_modules|deps)\/.* (?:checkCallback|checkExpectation)$/,
    // `expect.poll`, in Vitest's own files or in a browser's bundle.
    /\/(?:node_modules\/vitest|deps)\/.* (?:check|promise)$/,
  ],
  /** It has one pending callback for the work of all tests. */
  scheduler: [
    // This is React's. Vue needs no row: it flushes in a microtask, which never outlasts a test.
    /\bperformWorkUntilDeadline$/,
  ],
  /** What it throws and catches depends on a cache, and it goes on to compile a script. */
  loader: [
    // Jest transforms a module. Babel parses by trial and error, and storing the result takes four exceptions.
    /\/node_modules\/@jest\/transform\/.* transformSource(?:Async)?$/,
  ],
  /** It is a DOM, whose functions count as built-ins. */
  dom: [/\/node_modules\/(?:jsdom|webidl-conversions|happy-dom)\//],
  /** It stands between a caller and the function that it spies on. */
  spy: [
    /\/node_modules\/(?:jest-mock|sinon|tinyspy|@vitest\/spy|vitest\/dist\/chunks\/spy\.[^/]*)[/ ]/,
    // Vitest's, in a browser's bundle.
    /\/deps\/.* (?:new )?Mock$/,
  ],
  /** What it logs is none of the program's exceptions. */
  runner: [
    // In a browser, Vitest logs each `error` event that it does not report, such as a ResizeObserver's notice.
    / throwUnhandlerError$/,
    /\/node_modules\/@?vitest\//,
  ],
  /** It throws where JavaScript would have gone on to crash. */
  mockedModule: [
    // Vitest refuses to read an export that a `vi.mock` factory lacks.
    /\/node_modules\/vitest\/.* get$/,
  ],
}

// React 18 has the window report what a component or an event handler throws. These are read as text, for browsers.
export const REACT_GUARD = 'invokeGuardedCallbackDev'
export const REACT_HANDLER = 'invokeGuardedCallbackAndCatchFirstError'

type Role = keyof typeof LIBRARIES

export const isFrameOf = (role: Role, { file, name }: Pick<Frame, 'file' | 'name'>): boolean =>
  LIBRARIES[role].some(row => row.test(`${file.replaceAll('\\', '/')} ${name}`))

export const hasFrameOf = (role: Role, frames: Pick<Frame, 'file' | 'name'>[]): boolean =>
  frames.some(frame => isFrameOf(role, frame))
