// In CommonJS, the entry is the function itself. So the type of its options has to be a member of that function.
import plugin from './index'

type Options = NonNullable<Parameters<typeof plugin>[0]>

/**
 * Guards every test, and finds crashes by instrumenting the project's code. It does nothing outside Vitest.
 *
 * @example
 * module.exports = { plugins: [guard({ strict: true })] }
 */
function guard(options?: Options): ReturnType<typeof plugin> {
  return plugin(options)
}

declare namespace guard {
  export type PluginOptions = Options
}

export default guard
