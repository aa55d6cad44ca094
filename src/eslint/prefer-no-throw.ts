import type { Rule, SourceCode } from 'eslint'
import type * as ES from 'estree'
import { awaitEdits, isDropped, onlyChecksFollow } from './add-await'
import type { Assertion } from './assertion'
import { parseCheck, parseOldCheck } from './checks'
import { type Inspect, reportCalls } from './problems'
import { areBadArguments, isBadSubject, resolvesToCheckedValue, returnsGenerator } from './usage'
import { keyOf, parentOf } from './syntax'
import { isAsyncSubject } from './visibly-async'
import { keepsItsPromise, usesFakeTimers } from './waiting-risks'

const edit = ({ range = [0, 0] }: Pick<ES.Node, 'range'>, text = ''): Rule.Fix => ({ range, text })

/** Takes out the modifiers token by token, so that comments and parentheses between them stay. */
function rewrite({ modifiers, matcher }: Assertion, name: string, source: SourceCode): Rule.Fix[] {
  const removals = modifiers.flatMap(({ property, computed }) => {
    const opener = source.getTokenBefore(property)
    const last = computed ? source.getTokenAfter(property) : property
    const next = last && source.getTokenAfter(last, { includeComments: true })
    if (!opener || !last?.range || !next?.range) return []
    if (source.commentsExistBetween(opener, last))
      return [opener, property, ...(computed ? [last] : [])].map(part => edit(part))
    // Up to the next dot, or a modifier on a line of its own would leave that line blank.
    return [edit({ range: [opener.range[0], next.value === '.' ? next.range[0] : last.range[1]] })]
  })
  return [...removals, edit(matcher.property, source.getText(matcher.property).replace(/\w+/, name))]
}

/** Why the call cannot be rewritten as it stands. */
function obstacleTo(
  call: ES.CallExpression,
  assertion: Assertion,
  name: string,
  source: SourceCode,
): string | undefined {
  const { subject, modifiers } = assertion
  if (!subject || isBadSubject(subject, source)) return 'the subject must be a promise or a plain function'
  if (name === 'toNotThrow' && keepsItsPromise(subject, source))
    return 'if what the function keeps for later is a promise, toNotThrow() would wait for it. Return nothing, as in () => { pending = load() }'
  if (areBadArguments(call.arguments, source)) return `${name}() would refuse these arguments`
  if (name === 'toNotReject' && resolvesToCheckedValue(subject, source))
    return 'the resolved value is checked too'
  if ('typeArguments' in call && call.typeArguments) return `${name}() takes no such type argument`
  const parent = parentOf(call)
  const goesOn = name === 'toNotThrow' && parent?.type === 'MemberExpression' && parent.object === call
  return goesOn || modifiers.some(({ computed, optional }) => computed && optional)
    ? 'the chain is too unusual'
    : undefined
}

const inspect: Inspect = (call, source, calls) => {
  const old = parseOldCheck(call, source)
  const subject = (old ?? parseCheck(call, source))?.subject
  if (subject && returnsGenerator(subject, source)) return { node: subject, messageId: 'generator' }
  if (!old) return undefined

  const { replacement: name, modifiers, matcher } = old
  // After `.resolves` any rejection already fails the test.
  const resolves = name === 'toNotReject'
  const isAsync = resolves || isAsyncSubject(subject, source)
  const waitsAnew = resolves ? isDropped(call) : isAsync
  const obstacle =
    obstacleTo(call, old, name, source) ??
    (waitsAnew && usesFakeTimers(call, calls, source)
      ? `${name}() would wait for a promise that may need the fake timers to advance`
      : undefined)
  const takesAwait = isAsync && isDropped(call) && onlyChecksFollow(call, source)
  return {
    node: matcher.property,
    messageId: resolves ? 'prefer' : isAsync ? 'async' : call.arguments.length > 0 ? 'named' : 'prefer',
    data: {
      name,
      old: `.${[...modifiers, matcher].map(keyOf).join('.')}`,
      byHand: obstacle ? ` Rewrite it by hand: ${obstacle}.` : '',
    },
    edits: obstacle
      ? undefined
      : [...((takesAwait && awaitEdits(call, source)) || []), ...rewrite(old, name, source)],
  }
}

export const preferNoThrow: Rule.RuleModule = {
  meta: {
    type: 'problem',
    docs: {
      description: 'Replace .not.toThrow() with toNotThrow() or toNotReject(), which give no false pass',
    },
    fixable: 'code',
    schema: [],
    messages: {
      prefer: 'Use {{name}}() instead of {{old}}(): it shows the line that threw.{{byHand}}',
      named:
        'False pass: {{old}}() with a named exception is green when any other is thrown. Use {{name}}().{{byHand}}',
      async:
        'False pass: {{old}}() is green when an async subject rejects. Await {{name}}() instead.{{byHand}}',
      generator:
        'False pass: this returns a generator whose body has not run, so the check cannot fail. Consume it, as in () => [...rows(text)].',
    },
  },
  create: context => reportCalls(context, inspect),
}
