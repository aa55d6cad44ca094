import { createRequire } from 'node:module'

// Babel cannot find a package by name from inside that package. Elsewhere, the name is enough.
const contracts = createRequire(import.meta.url).resolve('expect-no-throw/contracts/babel')

export default {
  transform: { '\\.js$': ['babel-jest', { plugins: [[contracts, { comments: true }]] }] },
  setupFilesAfterEnv: ['expect-no-throw/jest'],
  reporters: ['default', 'expect-no-throw/jest/reporter'],
}
