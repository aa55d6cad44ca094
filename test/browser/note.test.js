import { hostNamed } from '../support/harness.js'
import { describeNote } from '../support/note.js'

describeNote('the note on a red test', hostNamed('storybook'), {
  plugin: true,
  browser: { optimizeDeps: { include: ['library'] } },
})
