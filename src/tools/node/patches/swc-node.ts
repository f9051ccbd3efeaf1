// For the editor's rule. In CommonJS, @swc-node/register makes SWC rewrite every file's imports by the working
// directory's tsconfig. Another package's `@/` would then lead to the app's file before any hook is asked. It compiles
// with the object that its `readDefaultTsConfig` caches (1.12, lib/register.js), so we remove the aliases from that
// object.
import type { NodeMatcher } from '../matcher.ts'
import { report } from '../../../common/report.ts'

const { createRequire } = process.getBuiltinModule('node:module')

/** `/app/node_modules/@swc-node/register/lib/read-default-tsconfig.js` */
const CONFIG_READER = /@swc-node[/\\]register[/\\]lib[/\\]read-default-tsconfig\.js$/

interface ConfigReader {
  readDefaultTsConfig?: () => { paths?: unknown; baseUrl?: unknown }
}

export const isSwcConfigReader = (specifier: string): boolean => specifier === './read-default-tsconfig'

/**
 * Removes `paths` and `baseUrl` from SWC's options, if it is loaded. `hasNamedConfig` says that this run named a
 * tsconfig for us.
 */
export function takeAliasesFromSwc(matcher: NodeMatcher, hasNamedConfig: boolean): void {
  const { cache } = createRequire(import.meta.url)
  const file = Object.keys(cache).find(path => CONFIG_READER.test(path))
  const { SWCRC, SWC_NODE_PROJECT, TS_NODE_PROJECT } = process.env
  // With these variables, SWC uses a config that the user chose and that we do not read.
  const hasOwnConfig = SWCRC || ((SWC_NODE_PROJECT || TS_NODE_PROJECT) && !hasNamedConfig)
  if (!file || hasOwnConfig || !matcher.readsTsconfig()) return

  const options = (cache[file]!.exports as ConfigReader).readDefaultTsConfig?.()
  if (!options)
    return report('This version of @swc-node/register applies one tsconfig to every package. Set SWCRC=true.')
  delete options.paths
  delete options.baseUrl
}
