// The fixtures that put ordinary bugs behind real frameworks.
import { createRequire } from 'node:module'
import { fixture } from './harness.js'
import { packagesOf } from './hosts.js'

const BOUNDARY = `<script>
    const { load } = $props()
    const raise = error => { throw error }
  </script>
  <svelte:boundary onerror={() => {}}>
    {#await load()}Wait{:then}Done{:catch error}{raise(error)}{/await}
    {#snippet failed()}Sorry{/snippet}
  </svelte:boundary>`

/** The component is compiled here, so that no runner needs Svelte's plugin. */
function boundary() {
  const { compile } = createRequire(`${packagesOf('apps')}/`)('svelte/compiler')
  return `import { mount } from './node_modules/svelte/src/index-client.js'
    import './node_modules/svelte/src/internal/init-operations.js'
    ${compile(BOUNDARY, { name: 'Boundary' }).js.code}
    export const mountBoundary = (target, load) => mount(Boundary, { target, props: { load } })`
}

export const appFiles = (...names) => ({
  'bugs.js': fixture('apps/bugs'),
  'node-bugs.js': fixture('apps/node-bugs'),
  'boundary.js': boundary(),
  ...Object.fromEntries(names.map(name => [`${name}.test.js`, fixture(`apps/${name}`)])),
})
