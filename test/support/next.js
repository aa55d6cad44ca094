/** Next.js is to talk to no server. */
export const NEXT_ENV = { NO_COLOR: '1', NEXT_TELEMETRY_DISABLED: '1' }

/** The files of a Next.js app whose Jest config is `config`. */
export const nextApp = config => ({
  'next.config.js': 'module.exports = {}',
  'app/page.jsx': 'export default function Page({ user }) { try { return user.name } catch { return null } }',
  'jest.config.cjs': `module.exports = require('next/jest')({ dir: './' })(${JSON.stringify(config)})`,
})
