export { affirm, assert, requires } from './assert'
export { contract } from './contract'
export { AssertionError, PreconditionError } from './errors'
export { setAssertions } from './switch'
