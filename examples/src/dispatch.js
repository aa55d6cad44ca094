export class AmbiguousDispatchError extends Error {}

/** Makes a function that picks its method by the classes of its arguments. */
export function generic(name, methods) {
  return (...args) => {
    const fitting = methods.filter(({ types }) => types.every((type, index) => args[index] instanceof type))
    const isAsSpecific = (a, b) =>
      a.types.every((type, index) => type === b.types[index] || type.prototype instanceof b.types[index])
    const best = fitting.find(method => fitting.every(other => isAsSpecific(method, other)))
    if (fitting.length === 0) throw new TypeError(`no method of ${name} takes these arguments`)
    if (!best) throw new AmbiguousDispatchError(`${fitting.length} methods of ${name} fit equally well`)
    return best.run(...args)
  }
}
