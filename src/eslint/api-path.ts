import type { Scope, SourceCode } from 'eslint'
import type * as ES from 'estree'
import { fixedDefinition, type FunctionNode, isFunction, keyOf, parentOf, unwrap, variableOf } from './syntax'

// An "API path" says which part of a runner's API an expression is, however it was imported or
// renamed: `expect.soft()`, `test.each()`, `expectNoThrow`. The module itself and a test's
// context both have the empty path.

// Other libraries' `expect`, such as Playwright's or Bun's, does not get our matchers.
const API_MODULE = /^(?:vitest|@jest\/globals|expect|expect-no-throw(?:\/(?:vitest|jest)(?:\/guard)?)?)$/
const TEST_OR_HOOK = /^(?:[fx]?it|x?test|(?:before|after)(?:Each|All))(?:$|\.)/

/** `seen` ends a circle of variables. */
type Lookup = { source: SourceCode; seen: Set<ES.Node> }

const join = (path: string | undefined, key: string | undefined): string | undefined =>
  path === undefined || key === undefined ? undefined : path ? `${path}.${key}` : key

const modulePath = (name: ES.Node | undefined): string | undefined =>
  name?.type === 'Literal' && API_MODULE.test(String(name.value)) ? '' : undefined

function pathOfTest(fn: FunctionNode, lookup: Lookup): string | undefined {
  const call = parentOf(fn)
  if (call?.type !== 'CallExpression' || call.callee === fn) return undefined
  const path = pathOf(call.callee, lookup)
  return path !== undefined && TEST_OR_HOOK.test(path) ? path : undefined
}

function importPath(definition: Scope.Definition & { type: 'ImportBinding' }): string | undefined {
  const { node, parent } = definition
  const name =
    node.type === 'ImportSpecifier' && node.imported.type === 'Identifier' ? node.imported.name : undefined
  // A project's own `test`, extended with fixtures.
  if (name === 'test' || name === 'it') return name
  // TypeScript's `import x = require()` has no source.
  if (modulePath(parent.source) === undefined) return undefined
  return name ?? (node.type === 'ImportDefaultSpecifier' && parent.source.value === 'expect' ? 'expect' : '')
}

/** The path of a name that is bound by a declaration or as a parameter, perhaps by destructuring. */
function bindingPath(binding: ES.Node, lookup: Lookup): string | undefined {
  const parent = parentOf(binding)
  if (parent?.type === 'VariableDeclarator') return parent.init ? pathOf(parent.init, lookup) : undefined
  if (parent?.type === 'Property')
    return join(bindingPath(parentOf(parent) as ES.Node, lookup), keyOf(parent))
  if (!isFunction(parent)) return undefined
  const test = pathOfTest(parent, lookup)
  if (test === undefined || test.endsWith('.each()')) return undefined
  return parent.params[test.endsWith('.for()') ? 1 : 0] === binding ? '' : undefined
}

function identifierPath(identifier: ES.Identifier, lookup: Lookup): string | undefined {
  const variable = variableOf(identifier, lookup.source)
  if (!variable || variable.defs.length === 0) return identifier.name === 'globalThis' ? '' : identifier.name
  const definition = fixedDefinition(variable)
  if (definition?.type === 'ImportBinding') return importPath(definition)
  const isBinding = definition?.type === 'Variable' || definition?.type === 'Parameter'
  return isBinding ? bindingPath(definition.name, lookup) : undefined
}

function callPath(callee: ES.Node, argument: ES.Node | undefined, lookup: Lookup): string | undefined {
  const path = pathOf(callee, lookup)
  if (path === 'require') return modulePath(argument)
  return path ? `${path}()` : undefined
}

function pathOf(expression: ES.Node, lookup: Lookup): string | undefined {
  const node = unwrap(expression)
  if (lookup.seen.has(node)) return undefined
  lookup.seen.add(node)
  switch (node.type) {
    case 'Identifier':
      return identifierPath(node, lookup)
    case 'MemberExpression':
      if (node.object.type === 'MetaProperty') return keyOf(node) === 'vitest' ? '' : undefined
      return join(pathOf(node.object, lookup), keyOf(node))
    case 'CallExpression':
      return callPath(node.callee, node.arguments[0], lookup)
    case 'TaggedTemplateExpression':
      return callPath(node.tag, undefined, lookup)
    case 'AwaitExpression':
      return node.argument.type === 'ImportExpression' ? modulePath(node.argument.source) : undefined
    default:
      return undefined
  }
}

export const apiPath = (expression: ES.Node, source: SourceCode): string | undefined =>
  pathOf(expression, { source, seen: new Set() })

/** The path of the test or hook that `fn` is the callback of. */
export const testPathOf = (fn: FunctionNode, source: SourceCode): string | undefined =>
  pathOfTest(fn, { source, seen: new Set() })
