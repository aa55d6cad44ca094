import type { Entry } from './entry'

/**
 * A name for each entry of one suite, since some CI servers drop a testcase whose name they have seen.
 * The first to have a name keeps it, and a name that is unique is never changed.
 */
export function uniqueNames(entries: Entry[], nameOf: (entry: Entry) => string): string[] {
  const names = entries.map(nameOf)
  const taken = new Set(names)
  if (taken.size === names.length) return names

  const seen = new Set<string>()
  const lastNumber = new Map<string, number>()
  return names.map((name, index) => {
    if (!seen.has(name)) {
      seen.add(name)
      return name
    }
    const base = entries[index]?.isTypecheck ? `${name} (typecheck)` : name
    let unique = base
    let number = lastNumber.get(base) ?? 1
    while (taken.has(unique)) unique = `${base} (${++number})`
    lastNumber.set(base, number)
    taken.add(unique)
    return unique
  })
}
