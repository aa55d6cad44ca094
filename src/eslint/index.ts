import type { Linter, Rule } from 'eslint'
import { name, version } from '../../package.json'
import { awaitNoThrow } from './await-no-throw'
import { preferNoThrow } from './prefer-no-throw'

interface Plugin {
  meta: { name: string; version: string }
  rules: Record<'prefer-no-throw' | 'await-no-throw', Rule.RuleModule>
  configs: { recommended: Linter.Config }
}

const recommended: Linter.Config = {
  name: 'expect-no-throw/recommended',
  rules: { 'expect-no-throw/prefer-no-throw': 'error', 'expect-no-throw/await-no-throw': 'error' },
}

/**
 * The lint rules that migrate from `.not.toThrow` and find a forgotten `await`.
 *
 * @example
 * export default [noThrow.configs.recommended]
 */
const plugin: Plugin = {
  meta: { name, version },
  rules: { 'prefer-no-throw': preferNoThrow, 'await-no-throw': awaitNoThrow },
  configs: { recommended },
}
recommended.plugins = { 'expect-no-throw': plugin }

export default plugin
