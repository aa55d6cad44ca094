import { build } from 'vite'

/** Bundles `entry` for a browser with Vite, as a script that sets the global `bundled`. */
export async function bundle(root, entry, { minify = false, sourcemap = false, plugins = [] } = {}) {
  const [{ output }] = await build({
    root,
    plugins,
    configFile: false,
    logLevel: 'error',
    build: { write: false, minify, sourcemap, lib: { entry, name: 'bundled', formats: ['iife'] } },
  })
  return output[0].code
}
