import { describe, expect, test } from 'vitest'
import { expectTitledResults, hosts } from '../support/harness.js'
import { keepAliveServer, runLeaks } from '../support/leaks.js'

const address = keepAliveServer()

describe.each(hosts)('$name', host => {
  describe.each([undefined, 'jsdom', 'happy-dom'])('in the DOM %s', dom => {
    test.each([{}, ...(host.runner === 'vitest' ? [{ isolate: false }] : [])])('with %j', async config => {
      for (const leftovers of ['cancel', 'fail']) {
        const run = await runLeaks(host, { leftovers, dom, config, address: address() })
        expectTitledResults(run)
        expect(run.code, run.output).toBe(leftovers === 'fail' ? 1 : 0)
      }
    })
  })
})
