// For CommonJS, @swc-node/register has SWC rewrite every file's imports by the working directory's tsconfig, so another
// package's `@/` leads to the app's file before any hook is asked. It compiles with the object that its
// `readDefaultTsConfig` remembers (1.12, lib/register.js), and for ES modules it leaves these options out itself.
import type { NodeMatcher } from '../matcher.ts'
import { report } from '../../../common/report.ts'

const { createRequire } = process.getBuiltinModule('node:module')

/** `/app/node_modules/@swc-node/register/lib/read-default-tsconfig.js` */
const CONFIG_READER = /@swc-node[/\\]register[/\\]lib[/\\]read-default-tsconfig\.js$/

interface ConfigReader {
  readDefaultTsConfig?: () => { paths?: unknown; baseUrl?: unknown }
}

export const isSwcConfigReader = (specifier: string): boolean => specifier === './read-default-tsconfig'

/** Takes `paths` and `baseUrl` from SWC, if it is loaded. `hasNamedConfig` says that the run named a tsconfig for us. */
export function takeAliasesFromSwc(matcher: NodeMatcher, hasNamedConfig: boolean): void {
  const { cache } = createRequire(import.meta.url)
  const file = Object.keys(cache).find(path => CONFIG_READER.test(path))
  const { SWCRC, SWC_NODE_PROJECT, TS_NODE_PROJECT } = process.env
  // SWC then goes by a config that the user chose for it and that we do not read.
  const hasOwnConfig = SWCRC || ((SWC_NODE_PROJECT || TS_NODE_PROJECT) && !hasNamedConfig)
  if (!file || hasOwnConfig || !matcher.readsTsconfig()) return

  const options = (cache[file]!.exports as ConfigReader).readDefaultTsConfig?.()
  if (!options)
    return report('This version of @swc-node/register applies one tsconfig to every package. Set SWCRC=true.')
  delete options.paths
  delete options.baseUrl
}
