import type * as Babel from '@babel/core'
import { relativePath } from '../core/base/paths'
import { contractCalls } from './contract-calls'
import { addDirectives } from './directives/add-directives'
import { addWatches } from './directives/watch'
import { explainCalls } from './explain'
import { refuse, type TransformOptions, vetOptions } from './options'
import { CONTRACTS_ENTRY, hasLiveDirectives } from './selection'
import type { SourceFile } from './source-file'
import { stripCalls } from './strip'

type Api = typeof Babel & Babel.ConfigAPI

// These tell one configuration from another by its JSON, in which all RegExps look alike.
const CACHES_BY_JSON = ['babel-jest', 'babel-loader', 'ts-jest']

function transform(
  babel: Api,
  { code, opts, path: program }: Babel.BabelFile,
  options: TransformOptions,
): void {
  const root = opts.root ?? opts.cwd ?? '.'
  const filename = opts.filename ?? `${root}/unknown`
  const withDirectives = hasLiveDirectives(code, filename, root, options)
  if (!withDirectives && !code.includes(CONTRACTS_ENTRY)) return

  const file: SourceFile = { babel, t: babel.types, program, code, root, path: relativePath(root, filename) }
  if (options.strip) stripCalls(file, contractCalls(file))
  const watching = withDirectives ? addDirectives(file, opts, options.emit ?? 'warn') : undefined
  explainCalls(file, contractCalls(file))
  if (watching) addWatches(file, watching)
  // Later plugins go by the bindings, such as TypeScript's when it drops unused imports.
  program.scope.crawl()
}

/**
 * The Babel plugin that explains conditions, strips assertions and makes the directives in comments live.
 *
 * @example
 * module.exports = { plugins: [['expect-no-throw/contracts/babel', { strip: true }]] }
 */
export default function contractsPlugin(api: object, options: TransformOptions = {}): object {
  const babel = api as Api
  vetOptions(options)
  const caller = babel.caller(given => given?.name)
  if (CACHES_BY_JSON.includes(caller ?? '') && [options.comments].flat().some(one => typeof one === 'object'))
    refuse(
      `${caller} would serve stale files when a RegExp in the option comments changes. Write a glob, such as 'src/**'.`,
    )

  return {
    name: 'expect-no-throw/contracts',
    // Before any visitor, so that coverage counters and other plugins have not yet touched the code.
    pre: file => transform(babel, file, options),
    visitor: {},
  } satisfies Babel.PluginObj
}
