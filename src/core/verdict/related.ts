import { Array } from '../base/intrinsics'
import { attempt, isError, isObject, read } from '../base/values'

const MAX_RELATED = 20

export interface Related {
  label: string
  value: unknown
}

/** What `using` throws when both its block and the disposal do. Compilers bring their own, so it goes by name. */
export const isSuppressedError = (error: Error): boolean => read(error, 'name') === 'SuppressedError'

/** The causes, AggregateError members and suppressed errors below `thrown`, each once, and whether any were left out. */
export function relatedTo(thrown: unknown): { related: Related[]; more: boolean } {
  const related: Related[] = []
  const seen = new Set([thrown])
  let more = false

  function add(label: string, value: unknown, path: string): void {
    if (isObject(value) && seen.has(value)) return
    more ||= related.length === MAX_RELATED
    if (more) return
    seen.add(value)
    related.push({ label, value })
    visit(value, path)
  }

  function visit(error: unknown, path: string): void {
    if (!isError(error)) return
    if (isSuppressedError(error)) {
      add('On disposal', read(error, 'error'), path)
      add('Suppressed', read(error, 'suppressed'), path)
    }
    const members = read(error, 'errors')
    attempt(() => {
      if (!Array.isArray(members)) return
      for (let index = 0; index < members.length && !more; index++) {
        add(`Member ${path}${index + 1}`, read(members, index), `${path}${index + 1}.`)
      }
    })
    const cause = read(error, 'cause')
    if (cause !== undefined) add(path ? `Cause of ${path.slice(0, -1)}` : 'Caused by', cause, path)
  }

  visit(thrown, '')
  return { related, more }
}
