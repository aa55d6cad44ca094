// Coverage reads the same for each file, with and without the plugin.
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { program } from '../support/functions.js'
import { hostNamed, hostsOf } from '../support/harness.js'
import { PLUGIN_IMPORT, Suite } from '../support/suite.js'

/** Each of these gets an insertion, in a function that returns before it. */
const UNREACHED = [
  'Promise.resolve().catch(() => {})',
  'Promise.all([])',
  "note(new TypeError('made'))",
  'import(/* @vite-ignore */ name)',
].map(line => `note((name => {\n if (name) return\n ${line}\n note('unreached')\n})('a'))`)

const PROGRAMS = fc
  .sample(program, { seed: Number(process.env.SEED ?? 1), numRuns: 24 })
  .concat(UNREACHED)
  // Vue's compiler refuses a function that shares its name with a variable.
  .map(source => source.replaceAll('var inner;', ''))
  .map(source => `const note = (..._) => {};\n${source.replace(/^'use strict';/, '')}`)

const VUE = script => `<script setup lang="ts">
import { computed, ref } from 'vue'
const props = defineProps<{ rows?: string[] }>()
const count = ref(0)
const label = computed(() => (count.value > 1 ? 'many' : 'few'))
const pick = (row: string) => () => console.log(row)
${script}
</script>
<template>
  <button :class="{ big: count > 2 }" @click="count++" @keyup.enter="event => pick(event.key)()">{{ label }}</button>
  <ul v-if="props.rows"><li v-for="row in props.rows" :key="row" @click="pick(row)">{{ row || 'none' }}</li></ul>
  <input v-else v-model="count" />
  <Transition><template #default><p v-show="count">{{ [1, 2].map(n => n * count).join() }}</p></template></Transition>
</template>`

const SVELTE = script => `<script lang="ts">
let { rows }: { rows?: string[] } = $props()
let count = $state(0)
const label = $derived(count > 1 ? 'many' : 'few')
const pick = (row: string) => () => console.log(row)
${script}
</script>
<button onclick={() => count++}>{label}</button>
{#if rows}{#each rows as row (row)}<button onclick={pick(row)}>{row || 'none'}</button>{/each}
{:else}<input bind:value={count} />{/if}`

const TYPED = script => `interface Row { id: number }
enum Sign { Plus = 1 }
export const tell = (row: Row) => () => () => console.log(row.id)
export const curried = [() => () => tell({ id: 1 }), () => () => ({ id: 1 }), () => async () => {}, () => () => () => [() => 1]]
export const pair = <T,>(n: T) => ({
  n,
})
/* v8 ignore next */ /* istanbul ignore next */
export const ignored = () => 1
tell({ id: Sign.Plus })()
${script}`

const TSX = script => `const h = (...parts: unknown[]) => parts
export const List = ({ rows = [] }: { rows?: string[] }) => (
  <ul onClick={() => () => rows.pop()} onKeyUp={() => () => ({ rows })}>{rows.length > 0 && rows.map(row => <li key={row}>{row}</li>)}</ul>
)
List({ rows: ['a'] })
${script}`

/** Each form wraps a program, and has the code that runs such a file. */
const FORMS = {
  js: [script => `export const unused = a => a.b\n${script}`, ''],
  ts: [TYPED, ''],
  tsx: [TSX, ''],
  vue: [VUE, "vue.createApp(module.default, { rows: ['a'] }).mount(document.createElement('p'))"],
  svelte: [SVELTE, "svelte.mount(module.default, { target: document.body, props: { rows: ['a'] } })"],
}

function filesOf(extensions) {
  const files = { 'tsconfig.json': { compilerOptions: { jsx: 'react', jsxFactory: 'h' } } }
  const lines = extensions.includes('vue')
    ? ["import * as svelte from 'svelte'", "import * as vue from 'vue'"]
    : []
  for (const [index, script] of PROGRAMS.entries()) {
    const extension = extensions[index % extensions.length]
    const [wrap, run] = FORMS[extension]
    files[`src/${index}.${extension}`] = wrap(script)
    lines.push(
      `test('${index}', async () => { const module = await import('./src/${index}.${extension}'); ${run} })`,
    )
  }
  for (const extension of extensions) files[`src/untested.${extension}`] = FORMS[extension][0]('')
  return { ...files, 'a.test.js': lines.join('\n') }
}

async function coverageOf(host, extensions, coverage, plugin) {
  const test = {
    globals: true,
    dangerouslyIgnoreUnhandledErrors: true,
    coverage: {
      enabled: true,
      include: ['src/**'],
      reporter: ['json-summary'],
      reportOnFailure: true,
      ...coverage,
    },
  }
  const hasComponents = extensions.includes('vue')
  const config = `${PLUGIN_IMPORT}
    ${hasComponents ? "import { svelte } from '@sveltejs/vite-plugin-svelte'\nimport vue from '@vitejs/plugin-vue'" : ''}
    export default {
      plugins: [${hasComponents ? 'vue(), svelte(),' : ''} ${plugin ? 'guard()' : ''}],
      resolve: { conditions: ['browser'] },
      test: ${JSON.stringify({ ...test, ...(hasComponents && { environment: 'jsdom' }) })},
    }`
  const suite = new Suite(host, { ...filesOf(extensions), 'vitest.config.mjs': config })
  const { output } = await suite.test()
  const summary = suite.read('coverage/coverage-summary.json')
  expect(summary, output).toBeDefined()
  const counts = figures =>
    Object.entries(figures)
      .map(([name, { covered, total }]) => `${name} ${covered}/${total}`)
      .join()
  const rows = Object.entries(JSON.parse(summary)).map(
    ([path, figures]) => `${path.split('/').at(-1)}: ${counts(figures)}`,
  )
  return { rows, output }
}

async function expectSameCoverage(host, extensions, coverage) {
  const plain = await coverageOf(host, extensions, coverage, false)
  const guarded = await coverageOf(host, extensions, coverage, true)
  expect(guarded.rows).toEqual(plain.rows)
  expect(plain.rows, plain.output).toHaveLength(1 + PROGRAMS.length + extensions.length)
  // The programs crash on purpose, so this shows that the guard was on.
  expect(guarded.output).toContain('the code crashed')
  return guarded.output
}

describe.each(['v8', 'istanbul'])('%s', provider => {
  test.each(hostsOf('vitest'))('$name: JavaScript, TypeScript and TSX', async host => {
    const output = await expectSameCoverage(host, ['js', 'ts', 'tsx'], {
      provider,
      experimentalAstAwareRemapping: true,
    })
    expect(output).not.toContain('debugger')
  })

  test('Vue and Svelte', () => expectSameCoverage(hostNamed('storybook'), ['vue', 'svelte'], { provider }))
})

test('with the default provider of Vitest 3, the guard uses the debugger and says so once', async () => {
  const output = await expectSameCoverage(
    hostsOf('vitest').find(({ major }) => major === 3),
    ['js', 'ts'],
    { provider: 'v8' },
  )
  expect(output.match(/the guard uses the debugger in this run/g)).toHaveLength(1)
})
