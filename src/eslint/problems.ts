import type { Rule, SourceCode } from 'eslint'
import type * as ES from 'estree'
import { relativePath } from '../core/base/paths'

/** Something to report, and the edits that fix it. */
export interface Problem {
  node: ES.Node
  messageId: string
  data?: Record<string, string>
  /** In the order of the source. The last is the problem's own; those before it, such as `async`, may be shared. */
  edits?: Rule.Fix[] | undefined
  suggest?: Rule.SuggestionReportDescriptor[]
}

export const insertBefore = ({ range = [0, 0] }: ES.Node, text: string): Rule.Fix => ({
  range: [range[0], range[0]],
  text,
})

const startOf = (edit: Rule.Fix | undefined): number => edit?.range[0] ?? 0

/**
 * A linter skips a fix that overlaps another, as two do that make the same callback async. ESLint
 * then makes another pass, but oxlint does not. So each edit goes to the next problem in the source.
 */
function withoutOverlaps(problems: Problem[]): Problem[] {
  const fixable = problems
    .filter(({ edits }) => edits)
    .sort((a, b) => startOf(a.edits?.at(-1)) - startOf(b.edits?.at(-1)))
  const distinct = new Map(
    fixable.flatMap(({ edits = [] }) => edits.map(edit => [JSON.stringify(edit), edit])),
  )
  const left = new Set(distinct.values())
  const dealt = fixable.map(problem => {
    const edits = [...left].filter(edit => startOf(edit) <= startOf(problem.edits?.at(-1)))
    for (const edit of edits) left.delete(edit)
    return { ...problem, edits }
  })
  return [...dealt, ...problems.filter(({ edits }) => !edits)]
}

// Fixes without overlaps depend on each other, so they are made only where all will be applied.
function appliesAllInOnePass({ settings, sourceCode }: Rule.RuleContext): boolean {
  const { onePass } = (settings['expect-no-throw'] ?? {}) as { onePass?: boolean }
  return onePass === true && !sourceCode.text.includes('oxlint-disable')
}

type Call = ES.CallExpression
export type Inspect = (call: Call, source: SourceCode, calls: Call[]) => Problem | undefined

/** The listeners of a rule that looks at each call, and reports at the end of the file. */
export function reportCalls(context: Rule.RuleContext, inspect: Inspect): Rule.RuleListener {
  // oxlint enters node_modules unless an ignore file says otherwise, and our config cannot.
  if (relativePath(context.cwd, context.filename).split('/').includes('node_modules')) return {}
  const calls: ES.CallExpression[] = []
  return {
    CallExpression: call => void calls.push(call),
    'Program:exit'() {
      const problems = calls.flatMap(call => inspect(call, context.sourceCode, calls) ?? [])
      for (const { edits, ...report } of appliesAllInOnePass(context) ? withoutOverlaps(problems) : problems)
        context.report({ ...report, fix: edits ? () => edits : null })
    },
  }
}
