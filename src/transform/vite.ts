import { inspect } from 'node:util'
import type * as Babel from '@babel/core'
import contractsPlugin from './babel'
import { type TransformOptions, vetOptions } from './options'
import { CONTRACTS_ENTRY, DIRECTIVE, hasLiveDirectives } from './selection'

interface Transformed {
  code: string
  map: string | null
}

/** Spelled out, so that the types need neither Vite nor Rollup. */
interface Plugin {
  name: string
  enforce: 'pre'
  config?(config: {
    worker?: { plugins?: () => unknown[] }
  }): { worker: { plugins: () => Plugin[] } } | undefined
  configResolved(config: { root: string }): void
  configureVitest(context: {
    vitest: { config: { coverage: { enabled: boolean; provider?: string | undefined } } }
  }): void
  transform(code: string, id: string): Promise<Transformed> | undefined
}

const SCRIPT = /\.[cm]?[jt]sx?$/

async function loadBabel(): Promise<typeof Babel> {
  try {
    return await import('@babel/core')
  } catch (cause) {
    const advice = 'Install it with npm install --save-dev @babel/core (version 7 or 8).'
    throw new Error(`expect-no-throw/contracts/vite could not load @babel/core. ${advice}`, { cause })
  }
}

type Decorators = 'decorators' | 'decorators-legacy'

// Babel only parses these. They are printed as they were, for Vite to compile.
function syntaxOf(file: string, decorators: Decorators): NonNullable<Babel.ParserOptions['plugins']> {
  const typescript = /\.[cm]?tsx?$/.test(file) ? (['typescript'] as const) : []
  const jsx = /\.[cm]?ts$/.test(file) ? [] : (['jsx'] as const)
  return [...typescript, ...jsx, decorators, 'decoratorAutoAccessors', 'explicitResourceManagement']
}

interface Build {
  root: string
  options: TransformOptions
  /** Keep every line where it was, and return no source map. */
  keepsLines: boolean
}

async function transform(
  code: string,
  file: string,
  { root, options, keepsLines }: Build,
  decorators: Decorators,
): Promise<Transformed> {
  const { transformAsync } = await loadBabel()
  const result = await transformAsync(code, {
    root,
    filename: file,
    sourceFileName: file,
    babelrc: false,
    configFile: false,
    browserslistConfigFile: false,
    compact: false,
    sourceMaps: !keepsLines,
    retainLines: keepsLines,
    // A directive gives its line to the code that it has become.
    shouldPrintComment: comment => !DIRECTIVE.test(comment),
    sourceType: 'unambiguous',
    caller: { name: 'expect-no-throw', supportsStaticESM: true },
    parserOpts: {
      plugins: syntaxOf(file, decorators),
      allowReturnOutsideFunction: true,
      // Babel 7 drops the parentheses of `(count as number)++` otherwise.
      createParenthesizedExpressions: true,
      // What is allowed is for Vite to say: `import … assert`, or a decorator on a parameter.
      errorRecovery: true,
    },
    plugins: [[contractsPlugin, options]],
  })
  return { code: result?.code ?? code, map: result?.map ? JSON.stringify(result.map) : null }
}

function pluginFor(options: TransformOptions): Plugin {
  const build: Build = { root: process.cwd(), options, keepsLines: false }
  return {
    // Vitest's and Vite's caches go by the names of the plugins, so a changed option has to show here.
    name: `expect-no-throw/contracts ${inspect(options, { breakLength: Infinity, compact: true })}`,
    // Before TypeScript and JSX are compiled, which drops the comments.
    enforce: 'pre',
    configResolved: config => void (build.root = config.root),
    configureVitest({ vitest: { config } }) {
      // With that provider, a map from any plugin before the compiler puts every stack line wrong.
      build.keepsLines = config.coverage.enabled && config.coverage.provider === 'istanbul'
    },
    transform(code, id) {
      const [file = '', query = ''] = id.split('?')
      if (!SCRIPT.test(file) || file.startsWith('\0') || /(?:^|&)(?:raw|url)\b/.test(query)) return undefined
      const isNeeded = code.includes(CONTRACTS_ENTRY) || hasLiveDirectives(code, file, build.root, options)
      if (!isNeeded) return undefined
      // Neither grammar of decorators holds all of the other.
      return transform(code, file, build, 'decorators').catch(() =>
        transform(code, file, build, 'decorators-legacy'),
      )
    },
  }
}

/**
 * Runs the Babel plugin for Vite, Vitest and Rollup, on just the files that need it.
 *
 * @example
 * export default defineConfig({ plugins: [contracts()] })
 */
export default function contracts(options: TransformOptions = {}): Plugin {
  vetOptions(options)
  return {
    ...pluginFor(options),
    // Vite builds workers with a list of plugins of their own.
    config({ worker }) {
      const given = typeof worker?.plugins === 'function' ? worker.plugins().flat(Infinity) : []
      const isListed = given.some(plugin =>
        (plugin as Partial<Plugin> | undefined)?.name?.startsWith(CONTRACTS_ENTRY),
      )
      return isListed ? undefined : { worker: { plugins: () => [pluginFor(options)] } }
    },
  }
}
