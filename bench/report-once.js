// Hands made-up results to a reporter in a fresh process: 100 tests a file, of which 5 fail and 5 err.
import JestReporter from 'expect-no-throw/jest/reporter'
import VitestReporter from 'expect-no-throw/vitest/reporter'

const [runner, results, root] = process.argv.slice(2)
const options = { json: 'kinds.json', junit: 'kinds.xml' }
const range = (length, make) => Array.from({ length }, (_, index) => make(index))

function errorsOf(index) {
  const name = ['NoThrowAssertionError', 'TypeError'][index % 20]
  const frames = range(6, line => `    at step (${root}/src/module.js:${line + 1}:7)`).join('\n')
  return name
    ? [
        {
          name,
          message: `case <${index}> went wrong`,
          stack: `${name}: case <${index}> went wrong\n${frames}`,
        },
      ]
    : []
}

const prepare = {
  jest() {
    const testResults = range(results / 100, file => ({
      testFilePath: `${root}/test/${file}.test.js`,
      testResults: range(100, index => ({
        ancestorTitles: ['a module'],
        title: `handles case ${index}`,
        duration: 2,
        status: errorsOf(index).length > 0 ? 'failed' : 'passed',
        failureMessages: errorsOf(index).map(error => error.stack),
        failureDetails: errorsOf(index).map(({ name }) => ({ name })),
      })),
    }))
    return () => new JestReporter({ rootDir: root }, options).onRunComplete(new Set(), { testResults })
  },
  vitest() {
    const modules = range(results / 100, file => ({
      task: {
        filepath: `${root}/test/${file}.test.js`,
        tasks: range(100, index => ({
          type: 'test',
          name: `a module handles case ${index}`,
          result: {
            duration: 2,
            state: errorsOf(index).length > 0 ? 'fail' : 'pass',
            errors: errorsOf(index),
          },
        })),
      },
    }))
    const reporter = new VitestReporter(options)
    reporter.onInit({
      config: { root, reporters: [] },
      logger: { log: console.error, error: console.error, outputStream: process.stderr },
    })
    return () => reporter.onTestRunEnd(modules, [])
  },
}

const report = prepare[runner]()
const [start, peakBefore] = [performance.now(), process.resourceUsage().maxRSS]
report()
console.log(
  JSON.stringify({ ms: performance.now() - start, mb: (process.resourceUsage().maxRSS - peakBefore) / 1024 }),
)
