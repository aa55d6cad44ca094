import { fixture } from './harness.js'

/** The files of the package `library`, which the fixtures of caught exceptions import. */
export const LIBRARY = {
  'node_modules/library/package.json': { main: 'index.cjs' },
  'node_modules/library/index.cjs': fixture('library'),
  'node_modules/library/settings.cjs': "exports.read = () => { throw new Error('no settings') }",
}
