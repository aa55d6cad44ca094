import type { Rule, SourceCode } from 'eslint'
import { type Assertion, parseAssertion } from './assertion'
import { areBadArguments, isBadSubject, resolvesToCheckedValue } from './misuse'
import { keyOf } from './syntax'
import { isAsyncSubject } from './visibly-async'

const REPLACEMENTS: Record<string, string> = {
  not: 'toNotThrow',
  'resolves.not': 'toNotReject',
  'not.resolves': 'toNotReject',
}

/** Takes out the modifiers token by token, so that comments and parentheses between them stay. */
function rewrite(
  { modifiers, matcher }: Assertion,
  name: string,
  source: SourceCode,
  fixer: Rule.RuleFixer,
): Rule.Fix[] {
  const removals = modifiers.map(({ property, computed }) => {
    const opener = source.getTokenBefore(property)
    const last = computed ? source.getTokenAfter(property) : property
    const next = last && source.getTokenAfter(last, { includeComments: true })
    if (!opener || !last?.range || !next?.range) return []
    if (source.commentsExistBetween(opener, last)) {
      return [opener, property, ...(computed ? [last] : [])].map(part => fixer.remove(part))
    }
    // Up to the next dot, or a modifier on a line of its own would leave that line blank.
    return [fixer.removeRange([opener.range[0], next.value === '.' ? next.range[0] : last.range[1]])]
  })
  const renamed = source.getText(matcher.property).replace(/toThrow(?:Error)?/, name)
  return [...removals.flat(), fixer.replaceText(matcher.property, renamed)]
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
    },
  },
  create(context) {
    const source = context.sourceCode
    return {
      CallExpression(call) {
        const assertion = parseAssertion(call, ['toThrow', 'toThrowError'], source)
        if (!assertion) return
        const { subject, modifiers, matcher } = assertion
        const chain = modifiers.map(keyOf).join('.')
        const name = Object.hasOwn(REPLACEMENTS, chain) ? REPLACEMENTS[chain] : undefined
        if (!name) return

        const resolves = name === 'toNotReject'
        const obstacle = [
          isBadSubject(subject, source) && 'the subject must be a promise or a plain function',
          areBadArguments(call.arguments, source) && `${name}() would refuse these arguments`,
          resolves &&
            subject &&
            resolvesToCheckedValue(subject, source) &&
            'the resolved value is checked too',
          'typeArguments' in call &&
            call.typeArguments !== undefined &&
            `${name}() takes no such type argument`,
          modifiers.some(({ computed, optional }) => computed && optional) && 'the chain is too unusual',
        ].find(Boolean)
        // After `.resolves` any rejection already fails the test.
        const falsePass = isAsyncSubject(subject, source)
          ? 'async'
          : call.arguments.length > 0
            ? 'named'
            : undefined
        context.report({
          node: matcher.property,
          messageId: (!resolves && falsePass) || 'prefer',
          data: {
            name,
            old: `.${chain}.${keyOf(matcher)}`,
            byHand: obstacle ? ` Rewrite it by hand: ${obstacle}.` : '',
          },
          fix: obstacle ? null : fixer => rewrite(assertion, name, source, fixer),
        })
      },
    }
  },
}
