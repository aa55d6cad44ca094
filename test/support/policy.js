import { framesInStack, isUserCode } from '../../src/core/base/frames.ts'
import { History } from '../../src/watch/history.ts'
import { FileBaseline } from '../../src/guard/policy/baseline.ts'
import { Guard } from '../../src/guard/policy/guard.ts'
import { defaultSettings } from '../../src/guard/policy/settings.ts'

/** A guard with no environment. The test says what is running, and hands it the exceptions. */
export class PolicyRun {
  #origins = []
  #histories = new Map()

  constructor(
    settings = {},
    { debug, originsAreCertain = true, baseline = [], tests = [], ofGoneFiles = [], holdsAll = false } = {},
  ) {
    const file = {
      path: 'a.test.js',
      filePath: '/app/a.test.js',
      root: '/app',
      baseline: new FileBaseline({
        root: '/app',
        entries: baseline,
        tests,
        ofGoneFiles: () => ofGoneFiles,
        holdsAll,
      }),
      settings: { ...defaultSettings(), ...settings },
      importOf: name => `import ${name}`,
    }
    const origins = this.#origins
    const tracker = {
      isCertain: originsAreCertain,
      get currentOrigin() {
        return origins.at(-1)
      },
    }
    const functionNameOf = error => framesInStack(error).find(isUserCode)?.name
    this.guard = new Guard(file, { tracker, workList: {}, functionNameOf, historyOf: this.historyOf, debug })
  }

  historyOf = exception => {
    if (!this.#histories.has(exception)) this.#histories.set(exception, new History())
    return this.#histories.get(exception)
  }

  see(sighting) {
    this.guard.take(this.historyOf(sighting.exception).add(sighting))
  }

  /** Begins a test, or another attempt of the test of a record. */
  begin(titleOrRecord, expectsFailure) {
    const test = titleOrRecord.test ?? { title: titleOrRecord }
    return this.guard.beginAttempt(test, { title: test.title, fullName: test.title, expectsFailure })
  }

  end(record, testErrors = []) {
    return this.guard.endAttempt(record, testErrors)
  }

  /** Runs code as work that `test` has started, or that no test has. */
  as(test, run) {
    this.#origins.push({ test })
    run()
    this.#origins.pop()
  }

  crash(test, exception = crashAt(1), more) {
    this.see({ exception, route: 'crash', source: 'inspector', origin: { test }, ...more })
  }

  drop(test, exception = new Error('dropped'), more) {
    this.see({ exception, route: 'unhandledRejection', source: 'process', origin: { test }, ...more })
  }

  /** The messages of the final errors, by the title of each red test or file. */
  endFile() {
    const red = this.guard.endFile(() => []).filter(([, errors]) => errors.length > 0)
    return Object.fromEntries(red.map(([{ title }, errors]) => [title, errors.map(({ message }) => message)]))
  }
}

export function errorAt(frames, message, Class = Error) {
  const lines = [frames].flat().map(frame => `    at ${frame}`)
  return Object.assign(new Class(message), { stack: [`${Class.name}: ${message}`, ...lines].join('\n') })
}

export const crashAt = (line, message = "Cannot read properties of undefined (reading 'title')") =>
  errorAt(`titleOf (/app/posts.js:${line}:9)`, message, TypeError)
