import js from '@eslint/js'
import { defineConfig, globalIgnores } from 'eslint/config'
import globals from 'globals'
import typescript from 'typescript-eslint'

export default defineConfig(
  globalIgnores(['dist']),
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { 'no-sequences': ['error', { allowInParentheses: false }] },
  },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // The runners' matcher types are extended through namespaces and interfaces that add nothing else.
      '@typescript-eslint/no-namespace': ['error', { allowDeclarations: true }],
      '@typescript-eslint/no-empty-object-type': ['error', { allowInterfaces: 'with-single-extends' }],
    },
  },
  {
    // This code runs beside the tests, which may replace a global, and in browsers, which have no `process`.
    files: [
      'src/{core,guard,matchers,watch}/**/*.ts',
      'src/{jest,vitest}/*.ts',
      'src/{jest,vitest}/{guard,internals}/*.ts',
    ],
    ignores: ['src/jest/guard/reuse-scripts.ts'],
    rules: {
      'no-restricted-globals': [
        'error',
        { name: 'process', message: 'Use nodeProcess, which may be missing.' },
        { name: 'Promise', message: 'Use NativePromise.' },
        ...['Array', 'JSON', 'Math', 'Object', 'Proxy', 'Reflect'].map(name => ({
          name,
          message: 'Use intrinsics.ts.',
        })),
        ...[
          'setTimeout',
          'setInterval',
          'setImmediate',
          'clearTimeout',
          'queueMicrotask',
          'Date',
          'performance',
        ].map(name => ({ name, message: 'Use real-timers.ts.' })),
      ],
    },
  },
  { files: ['**/*.jsx'], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
  { files: ['test/**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['test/fixtures/**', 'examples/**', 'bench/in-runner.js', 'bench/*-suite.js'],
    languageOptions: { globals: { ...globals.jest, ...globals.browser, assert: 'readonly' } },
  },
)
