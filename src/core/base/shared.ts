import { threadGlobal } from './node'

const REGISTRY = Symbol.for('expect-no-throw.shared')

/**
 * State that every copy of this package in a realm must agree on: the ESM and CommonJS builds, and
 * those loaded again after the runner has reset its modules.
 */
export function shared<State>(name: string, create: () => State, home = globalThis): State {
  // In a Map, because Jest 30 takes apart the properties of what is on the global when a file ends.
  if (!Object.hasOwn(home, REGISTRY)) Object.defineProperty(home, REGISTRY, { value: new home.Map() })
  const registry = Reflect.get(home, REGISTRY) as Map<string, State>
  if (!registry.has(name)) registry.set(name, create())
  return registry.get(name) as State
}

/** State that also outlives a test file's sandbox. An object or a function of that sandbox keeps all of it alive. */
export function sharedInThread<State>(name: string): Partial<State> {
  const home = threadGlobal()
  return shared(name, () => new home.Object() as Partial<State>, home)
}
