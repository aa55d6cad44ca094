import type { Rule } from 'eslint'
import { awaitEdits, isDropped, onlyChecksFollow } from './add-await'
import { parseCheck } from './checks'
import { type Inspect, reportCalls } from './problems'
import { parentOf } from './syntax'
import { usesFakeTimers } from './waiting-risks'

const inspect: Inspect = (call, source, calls) => {
  const parent = parentOf(call)
  const isAwaited = parent?.type === 'AwaitExpression'
  const check = isDropped(isAwaited ? parent : call) ? parseCheck(call, source) : undefined
  if (check?.name === 'checkNoThrow') return { node: call, messageId: 'answerDropped' }
  if (isAwaited || !check?.isAsync) return undefined

  const problem = { node: call, messageId: 'notAwaited', data: { name: check.name } }
  const edits = awaitEdits(call, source)
  if (!edits || (onlyChecksFollow(call, source) && !usesFakeTimers(call, calls, source)))
    return { ...problem, edits }
  return { ...problem, suggest: [{ messageId: 'addAwait', fix: () => edits }] }
}

export const awaitNoThrow: Rule.RuleModule = {
  meta: {
    type: 'problem',
    docs: { description: 'Await a no-throw check that is async, and use the answer of checkNoThrow' },
    fixable: 'code',
    hasSuggestions: true,
    schema: [],
    messages: {
      notAwaited: 'This {{name}}() is async, and the test goes on without its verdict. Await or return it.',
      addAwait: 'Await it, if the code that follows need not run first.',
      answerDropped:
        'This checkNoThrow() cannot fail: it only answers, and its answer is dropped. Use the answer, or write expectNoThrow().',
    },
  },
  create: context => reportCalls(context, inspect),
}
