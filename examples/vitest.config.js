export default {
  test: {
    globals: true,
    setupFiles: ['expect-no-throw/vitest'],
    reporters: ['default', 'expect-no-throw/vitest/reporter'],
  },
}
