import { fixtures } from './harness.js'
import { Suite } from './suite.js'

export const HELPERS = "import { quietly, raise, reject, titleOf, wait } from './helpers.js'"

/** A suite with the guard's setup line, and the helpers beside `files`. */
export const guarded = (host, files, config, more) =>
  new Suite(host, { ...fixtures(), ...files }, { guard: true, config, ...more })

export const redIn = ({ report }) =>
  report.tests.filter(({ errors }) => errors.length > 0).map(({ file, name }) => `${file} ${name}`)

export const setupKeyOf = host => (host.runner === 'jest' ? 'setupFilesAfterEnv' : 'setupFiles')

export const inOneWorkerOf = host =>
  host.runner === 'jest' ? { maxWorkers: 1 } : { isolate: false, fileParallelism: false }
