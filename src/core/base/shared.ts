import { version } from '../../../package.json'
import { Object, Reflect } from './intrinsics'
import { type Realm, threadGlobal } from './node'
import { NOTHING_TO_UNDO, patch, type Undo } from './patch'

/** A symbol that all copies of this version agree on. Another version may give the state another shape. */
export const versionedSymbol = (name: string): symbol => Symbol.for(`expect-no-throw@${version}.${name}`)

const REGISTRY = versionedSymbol('shared')

/**
 * State that every copy of this version in a realm must agree on: the ESM and CommonJS builds, and
 * those loaded again after the runner has reset its modules.
 */
export function shared<State>(name: string, create: () => State, home: Realm = globalThis): State {
  // It is kept in a Map, because Jest 30 takes apart the properties of what is on the global when a file ends.
  if (!Object.hasOwn(home, REGISTRY))
    patch('globalThis[Symbol(shared)]', home, REGISTRY, { value: new home.Map(), enumerable: false })
  const registry = Reflect.get(home, REGISTRY) as Map<string, State>
  if (!registry.has(name)) registry.set(name, create())
  return registry.get(name) as State
}

/** State that also outlives a test file's sandbox. An object or a function of that sandbox keeps all of it alive. */
export function sharedInThread<State>(name: string): Partial<State> {
  const home = threadGlobal()
  return shared(name, () => new home.Object() as Partial<State>, home)
}

/** Has several users share one installation, which is undone when the last of them has called its undo. */
export function installOnce(name: string, install: () => Undo): Undo {
  const state = shared(`installed ${name}`, () => ({ users: 0, undo: NOTHING_TO_UNDO }))
  if (state.users++ === 0) state.undo = install()
  return () => {
    if (--state.users === 0) state.undo()
  }
}
