import { builtin } from '../../core/base/node'
import { attempt } from '../../core/base/values'

const fs = builtin('fs', 'readFileSync')
const runsModules = builtin('vm', 'SourceTextModule')?.SourceTextModule !== undefined

/** The line that imports `name`, in the style of the test file. Without a transform, `import` is a syntax error in Jest. */
export function importLine(testPath: string, name: string): string {
  const source = attempt(() => fs?.readFileSync(testPath, 'utf8')) ?? ''
  const mayImport = (runsModules || /\.tsx?$/.test(testPath)) && !source.includes('require(')
  return mayImport || /^import\b/m.test(source)
    ? `import { ${name} } from 'expect-no-throw/jest/guard'`
    : `const { ${name} } = require('expect-no-throw/jest/guard')`
}
