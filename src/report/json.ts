import { count, type Entry } from './entry'

export function toJson(entries: Entry[]): string {
  const tests = entries.map(({ file, name, kind, durationMs, errors, project = '', retries = 0 }) => ({
    file,
    name,
    kind,
    durationMs: Math.round(durationMs * 1000) / 1000,
    errors: errors.map(({ name, message, stack, thrownAt, thrown, caught }) => ({
      name,
      message,
      stack,
      thrownAt,
      thrown,
      caught,
    })),
    project,
    retries,
  }))
  return `${JSON.stringify({ version: 1, counts: count(entries), tests })}\n`
}
