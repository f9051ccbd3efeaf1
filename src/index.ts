import type { UnpluginInstance } from 'unplugin'
import type { Options } from './core/options/options.ts'
import { createUnplugin } from 'unplugin'
import { unpluginFactory } from './bundlers/unplugin.ts'

const unplugin: UnpluginInstance<Options | undefined> = /* #__PURE__ */ createUnplugin(unpluginFactory)

export type { AliasEntry, ImportMap, Options, TranspileOptions } from './core/options/options.ts'
export { unplugin as default, unpluginFactory }
