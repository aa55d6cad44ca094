import contracts from 'expect-no-throw/contracts/vite'

export default {
  plugins: [contracts({ comments: true })],
  test: {
    globals: true,
    setupFiles: ['expect-no-throw/vitest'],
    reporters: ['default', 'expect-no-throw/vitest/reporter'],
  },
}
