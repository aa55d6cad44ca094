import { entryKey, type TestEntry } from '../../baseline/entry'
import { startOf, withoutQuotedCode } from '../../core/verdict/allowance-text'
import { summaryOf } from '../../core/verdict/describe'
import { canBeAllowed } from './allowances'
import type { Finding } from './finding'

const MAX_LENGTH = 200

/** Its first line, without what differs among compilers and machines. */
function stableText(exception: unknown, root: string): string {
  const { name, message } = summaryOf(exception)
  const start = withoutQuotedCode(message)?.text ?? startOf(message) ?? ''
  const spellings = [root, root.replaceAll('/', '\\'), root.replaceAll('\\', '/')].filter(
    ({ length }) => length > 1,
  )
  const text = spellings.reduce((rest, path) => rest.replaceAll(path, '<root>'), start)
  return text ? `${name}: ${text.slice(0, MAX_LENGTH)}` : name
}

/** The entries of the baseline for one test file. */
export class FileBaseline {
  readonly #held = new Map<string, TestEntry>()

  /** With `holdsAll`, a baseline is being recorded, so each finding that could have an entry is held back. */
  constructor(
    readonly root: string,
    readonly keys: ReadonlySet<string>,
    readonly holdsAll: boolean,
  ) {}

  /** Holds back those of a test's findings that it has an entry for, and returns them. Allowances come first. */
  holdBack(findings: Finding[], test: string): Set<Finding> {
    const held = new Set<Finding>()
    if (this.keys.size === 0 && !this.holdsAll) return held
    for (const finding of findings.filter(one => !one.isAllowed && canBeAllowed(one))) {
      const { exception, place } = finding
      const thrownIn = place && `${place.functionName ?? 'a function'} (${place.file})`
      const entry = { test, exception: stableText(exception, this.root), thrownIn }
      if (!this.holdsAll && !this.keys.has(entryKey(entry))) continue
      this.#held.set(entryKey(entry), entry)
      held.add(finding)
    }
    return held
  }

  get held(): TestEntry[] {
    return [...this.#held.values()]
  }
}
