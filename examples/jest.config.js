export default {
  transform: {},
  setupFilesAfterEnv: ['expect-no-throw/jest'],
  reporters: ['default', 'expect-no-throw/jest/reporter'],
}
