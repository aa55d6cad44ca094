// Under --experimental-vm-modules, Jest links and evaluates each ES module through node:vm.
import { builtin } from '../core/base/node'
import { type Undo, undoAll, wrapCalls } from '../core/base/patch'
import { isThenable } from '../core/base/values'
import type { ImportWatch } from '../matchers/observe/smoke-wait'

const Module = builtin('vm', 'Module')?.Module

export function watchImports(): ImportWatch {
  let pending = 0
  const onSettled = (): void => void pending--
  const watch = (prototype: object, method: string): Undo =>
    wrapCalls(
      'Jest: vm.Module.prototype.link, vm.Module.prototype.evaluate',
      prototype,
      method,
      (call, args) => {
        const result = call(...args)
        if (!isThenable(result)) return result
        pending++
        result.then(onSettled, onSettled)
        return result
      },
    )
  const undos = Module ? ['link', 'evaluate'].map(method => watch(Module.prototype, method)) : []
  return { isImporting: () => pending > 0, undo: undoAll(undos) }
}
