// Instrumented code says which errors it makes. For any other file, the source at the error's top frame tells.
import type { Frame } from '../../core/base/frames'
import { builtin } from '../../core/base/node'
import { attempt } from '../../core/base/values'

const fs = builtin('fs', 'readFileSync')
const NAMES_THE_CLASS = /^(?:new\s+)?(?:[\w$]+\.)*(?:Type|Reference)Error\s*\(/
// These are the crashes that V8 places at the word `new`.
const CRASH_AT_NEW =
  /^ReferenceError|is not (?:a constructor|(?:async )?iterable)|Spread syntax|Derived constructors|\bproxy\b/

const linesByFile = new Map<string, string[] | undefined>()

function sourceAt({ file, location = '' }: Frame): string {
  const [, line = 0, column = 0] = /:(\d+):(\d+)$/.exec(location) ?? []
  if (!linesByFile.has(file))
    linesByFile.set(
      file,
      attempt(() => fs?.readFileSync(file, 'utf8').split(/\r\n?|\n/)),
    )
  return linesByFile.get(file)?.[Number(line) - 1]?.slice(Number(column) - 1) ?? ''
}

/** Whether the code at `frame` has constructed the error. If the file cannot be read, it is taken not to have. */
export function isMadeByCode(frame: Frame, description: string): boolean {
  const source = sourceAt(frame)
  return NAMES_THE_CLASS.test(source) || (/^new\b/.test(source) && !CRASH_AT_NEW.test(description))
}
