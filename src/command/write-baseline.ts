import { printBaseline } from '../baseline/format'
import { reviewBaselines } from '../baseline/review'
import { shortPath } from '../core/base/node'
import { counted } from '../report/guard-line'
import { writeWhole } from '../report/write-whole'
import type { RunRecord } from './messages'

/** Drops the stale entries, and with `update` records the new ones. Returns a sentence on each file. */
export function writeBaselines({ root, runs }: RunRecord, mode: 'update' | 'prune'): string[] {
  const changes = reviewBaselines(root, runs).flatMap(({ path, baseline, stale, fresh }) => {
    const added = mode === 'update' ? fresh : []
    if (added.length + stale.length === 0) return []
    const dropped = new Set(stale)
    const entries = [...baseline.entries.filter(entry => !dropped.has(entry)), ...added]
    writeWhole(path, printBaseline({ ...baseline, entries }))
    const total = counted(entries.length, 'entry', 'entries')
    return [
      `${shortPath(path)} now has ${total}: ${added.length} recorded, ${stale.length} dropped. Commit it.`,
    ]
  })
  return changes.length > 0 ? changes : ['The baseline needs no change.']
}
