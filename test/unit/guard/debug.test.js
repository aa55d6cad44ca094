import { expect, test } from 'vitest'
import { crashAt, PolicyRun } from '../../support/policy.js'

test('each exception gets one line, with its final outcome', () => {
  const lines = []
  const run = new PolicyRun({ allowed: ['allowed'] }, { debug: line => lines.push(line) })
  const record = run.begin('saves')
  run.drop(record, new Error('erased'))
  run.end(record)
  run.begin(record)
  run.crash(record, crashAt(1, 'probed'), { expectedBy: 'probe' })
  run.drop(record, new Error('allowed'))
  run.crash(record, crashAt(2, 'two\nlines'))
  run.crash(record, crashAt(2, 'again'))
  run.end(record)
  run.drop(undefined, 404)
  run.endFile()

  const [crash, rejection] = ['crash, seen by inspector', 'unhandledRejection, seen by process']
  const blame = 'blames "saves" in a.test.js'
  expect(lines).toEqual([
    `Error: erased | ${rejection} | ${blame} | ignored, because the test was retried`,
    `TypeError: probed | ${crash} | ${blame} | ignored, because a library's probe expects it`,
    `Error: allowed | ${rejection} | ${blame} | ignored, because an allowance names it`,
    `TypeError: again | ${crash} | ${blame} | ignored, because another error says the same`,
    `TypeError: two lines | ${crash} | ${blame} | reported`,
    `404 | ${rejection} | blames the file a.test.js | reported`,
  ])
})
