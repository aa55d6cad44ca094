// While the debugger is on, V8 keeps no compile cache and hashes each script, and Jest compiles every module
// anew for each test file. This has it run one script in each file's context instead. Node itself loads this
// file, outside the sandbox, so that it keeps no test file alive. A call that it does not know goes on as it was.
import { createRequire } from 'node:module'
import vm from 'node:vm'
import { patch } from '../../core/base/patch'

const { compileFunction, Script } = vm
const scripts = new Map<string | undefined, { source: string; script: vm.Script }>()

// V8's coverage counts by script and by offset. Jest loads this package only to start it.
const loaded = createRequire(process.execPath).cache
const hasV8Coverage =
  'NODE_V8_COVERAGE' in process.env || Object.keys(loaded).some(path => path.includes('collect-v8-coverage'))

// Under --experimental-vm-modules, `import()` in a script goes to the runtime of the file that compiled it.
// Any module may get at `import()`, as through a constructed function, so none can be shared.
const canReuse = !hasV8Coverage && !('SourceTextModule' in vm)

// Node refuses `import()` here without calling this, but its words depend on there being a callback. Jest's
// callback would keep its file alive.
const importModuleDynamically = (): never => {
  throw new Error('expect-no-throw: import() needs --experimental-vm-modules.')
}

let hasSeenModule = false
let files = 0

/** `source` includes the wrapper, whose parameters differ between projects. */
function scriptFor(source: string, options: vm.ScriptOptions): vm.Script | undefined {
  hasSeenModule = true
  const known = scripts.get(options.filename)
  if (known?.source === source) return known.script
  try {
    const script = new Script(source, { ...options, importModuleDynamically })
    scripts.set(options.filename, { source, script })
    return script
  } catch {
    // Jest is to get the syntax error from its own call.
    return undefined
  }
}

/** Jest 30 compiles a module as a function. The wrapper has a line of its own, so that stacks keep their columns. */
const compileOrReuse: typeof compileFunction = (source, names, options) => {
  const { filename, parsingContext } = options ?? {}
  const isModule =
    names?.[0] === 'module' &&
    Object.keys(options ?? {}).join() === 'filename,importModuleDynamically,parsingContext'
  const script =
    isModule && scriptFor(`(function (${names.join(', ')}) {\n${source}\n})`, { filename, lineOffset: -1 })
  return (
    script ? script.runInContext(parsingContext ?? {}) : compileFunction(source, names, options)
  ) as never
}

/** Jest 29 compiles a module as a script. */
const ScriptOrReused = new Proxy(Script, {
  construct(_, [source, options]: [unknown, vm.ScriptOptions], target) {
    const isModule = typeof source === 'string' && source.startsWith('({"Object.<anonymous>":')
    return (
      (isModule && scriptFor(source, options)) ||
      (Reflect.construct(Script, [source, options], target) as object)
    )
  },
})

/** Call it as the tests of each guarded file begin. */
export function beginFile(): void {
  if (!canReuse) return
  files++
  if (files === 1) {
    patch('Jest: vm.compileFunction, vm.Script', vm, 'compileFunction', { value: compileOrReuse })
    patch('Jest: vm.compileFunction, vm.Script', vm, 'Script', { value: ScriptOrReused })
  }
  // The second file has loaded its modules by now. Only speed is at stake, so this is no error.
  if (files === 2 && !hasSeenModule)
    process.stderr.write(
      'expect-no-throw: this Jest compiles modules in a way that the guard does not know, so the guard is slower than usual.\n',
    )
}
