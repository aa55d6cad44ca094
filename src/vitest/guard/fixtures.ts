// A fixture of scope 'file' or 'worker' is set up in the course of the first test that uses it, but serves them all.
import { Array, Object } from '../../core/base/intrinsics'
import { wrapCalls } from '../../core/base/patch'
import { isObject, isPlainObject } from '../../core/base/values'
import { currentGuard } from '../../guard/state'

type Fixture = (context: object, ...rest: unknown[]) => unknown

const DEFINING_METHODS = ['extend', 'override', 'scoped']

function wrapFixture(fixture: Fixture): Fixture {
  const wrapper: Fixture = (context, ...rest) => {
    const run = (): unknown => fixture(context, ...rest)
    // Only the context of a test has a task.
    const guard = currentGuard()
    return guard && !('task' in context) ? guard.tracker.runAs({}, run) : run()
  }
  // Vitest reads the names of the fixtures that this one needs from its text.
  return Object.assign(wrapper, { toString: () => fixture.toString() })
}

/** A definition is a function or a value, alone or in a list with its options. */
function wrapDefinition(definition: unknown): unknown {
  if (typeof definition === 'function') return wrapFixture(definition as Fixture)
  const [fixture, options] = Array.isArray(definition) ? (definition as unknown[]) : []
  const hasScope = typeof fixture === 'function' && isPlainObject(options) && 'scope' in options
  return hasScope ? [wrapFixture(fixture as Fixture), options] : definition
}

/** The arguments are an object of definitions, or a name, perhaps options, and one definition. */
function wrapArguments([first, ...rest]: unknown[]): unknown[] {
  if (!isObject(first))
    return [first, ...rest.map(one => (typeof one === 'function' ? wrapDefinition(one) : one))]
  const definitions = Object.entries(first).map(([name, definition]) => [name, wrapDefinition(definition)])
  return [Object.fromEntries(definitions), ...rest]
}

/** Has the work of shared fixtures belong to no test, for `test` and for each test function that extends it. */
export function wrapSharedFixtures(test: object): void {
  for (const method of DEFINING_METHODS) {
    wrapCalls('Vitest: test.extend, test.override, test.scoped', test, method, (define, args) => {
      const extended = define(...wrapArguments(args))
      if (method === 'extend' && isObject(extended)) wrapSharedFixtures(extended)
      return extended
    })
  }
}
