import { describe } from 'vitest'
import { hosts } from '../support/harness.js'
import { describeNote } from '../support/note.js'

describe.each(hosts)('$name', host => {
  describeNote('the note on a red test, with the guard entry', host, { guard: true })
  if (host.runner === 'vitest')
    describeNote('the note on a red test, with the plugin', host, { plugin: true })
})
