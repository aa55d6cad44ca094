import { createHook } from 'node:async_hooks'
import { expectNoThrow } from 'expect-no-throw'
import { heapAfterCollection, race, ratios } from './measure.js'

const WORKLOADS = {
  async awaits(count) {
    while (count--) await count
  },
  immediates: count =>
    new Promise(resolve => {
      const next = () => (count-- > 0 ? setImmediate(next) : resolve())
      next()
    }),
}

const watched = work => expectNoThrow(work, undefined, { background: true, timeout: 600_000 })

async function underEmptyHook(work) {
  const hook = createHook({ init() {} }).enable()
  await work()
  hook.disable()
}

async function costOf(workload) {
  const loops = {
    watched: count => watched(() => workload(count)),
    hooked: count => underEmptyHook(() => workload(count)),
  }
  const times = await race(loops, { rounds: 21, roundNs: 1e8 })
  return ratios(times.watched, times.hooked)
}

export async function background() {
  const growth = await watched(async () => {
    const before = heapAfterCollection()
    await WORKLOADS.awaits(9_000_000)
    return heapAfterCollection() - before
  })
  return [
    ['a loop of awaits, watched / empty hook', await costOf(WORKLOADS.awaits), { atMost: 3 }],
    ['chained immediates, watched / empty hook', await costOf(WORKLOADS.immediates), { atMost: 2.25 }],
    ['heap growth over 9,000,000 awaits, MB', growth / 1e6, { atMost: 1 }],
  ]
}
