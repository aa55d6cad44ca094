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

/** Where Node can run `import()` in a script at all, that belongs to one file's runtime. */
const mayImport = (source: string): boolean =>
  'SourceTextModule' in vm && /\beval\b|\b(?:import|Function)\s*[(/]/.test(source)

// Node words its refusal of `import()` by whether there is a callback. Jest's would keep its file alive.
const importModuleDynamically = (): never => {
  throw new Error('expect-no-throw: import() was called in a module that did not seem to use it.')
}

let hasSeenModule = false
let files = 0

function scriptFor(source: string, options: vm.ScriptOptions, wrapped = source): vm.Script | undefined {
  hasSeenModule = true
  const known = scripts.get(options.filename)
  if (known?.source === source) return known.script
  if (mayImport(source)) return undefined
  try {
    const script = new Script(wrapped, { ...options, importModuleDynamically })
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
    isModule &&
    scriptFor(source, { filename, lineOffset: -1 }, `(function (${names.join(', ')}) {\n${source}\n})`)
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
  if (hasV8Coverage) return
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
