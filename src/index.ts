import type { UnpluginInstance } from 'unplugin'
import type { Options } from './core/index.ts'
import { createUnplugin } from 'unplugin'
import { unpluginFactory } from './bundlers/unplugin.ts'
import esbuild from './esbuild.ts'
import rolldown from './rolldown.ts'
import rollup from './rollup.ts'
import rsbuild from './rsbuild.ts'
import rspack from './rspack.ts'
import vite from './vite.ts'
import webpack from './webpack.ts'

/**
 * The plugin for every host that unplugin supports. If the host has an entry point such as `/vite`, that one loads faster.
 *
 * @example
 * await Bun.build({ entrypoints: ['src/main.ts'], plugins: [aliases.bun()] })
 */
const unplugin = {
  ...createUnplugin(unpluginFactory),
  // A host with its own entry point gets that entry's function.
  esbuild,
  rolldown,
  rollup,
  rsbuild,
  rspack,
  vite,
  webpack,
} as UnpluginInstance<Options | undefined>

export type { AliasEntry, ImportMap, Options, TranspileOptions } from './core/index.ts'
export { unplugin as default, unpluginFactory }
