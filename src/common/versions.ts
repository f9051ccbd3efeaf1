// Every decision that depends on another tool's version number.
import { AliasError } from './errors.ts'

/** The first release that has each trait. */
const SINCE = {
  babelKeepsScriptConfigs: '8.0',
  babelAllowsDeclareFields: '8.0',
  esbuildReadsSourcesAsUrls: '0.25',
  nodeRunsBabel8: '22.0',
  nextTakesLoaders: '15.0',
  nextHasTurbopackKey: '15.3',
  nextTakesRuleLists: '16.0',
  rolldownFiltersByImporter: '1.1',
  typescriptDefaultsToBundler: '6.0',
  viteDropsCustomResolver: '9.0',
}

/** The oldest release of each host that has the hooks we use. `npm run test:versions` runs each of them. */
export const OLDEST = {
  Vite: '5.0',
  Rollup: '3.0',
  Rolldown: '1.0',
  webpack: '5.49',
  Rspack: '1.0',
  esbuild: '0.17',
  Babel: '7.12',
  Jest: '29.0',
  Nuxt: '3.9',
  PostCSS: '8.1',
  Storybook: '8.0',
}

function isAtLeast(version: string, least: string): boolean {
  const [major, minor = 0] = version.split('.').map(part => Number.parseInt(part))
  const [leastMajor, leastMinor] = least.split('.').map(Number)
  return major === leastMajor ? minor >= leastMinor : major > leastMajor
}

export const hasTrait = (trait: keyof typeof SINCE, version: string): boolean => isAtLeast(version, SINCE[trait])

export type Host = keyof typeof OLDEST

export const isSupported = (host: Host, version: string): boolean => isAtLeast(version, OLDEST[host])

/**
 * Throws for a host that is too old. The peer ranges allow any version, since npm would also check copies that never
 * run.
 */
export function assertSupported(host: Host, version: string): void {
  if (isSupported(host, version)) return
  throw new AliasError(`unplugin-aliases needs ${host} ${OLDEST[host]} or later, and this is ${host} ${version}.`)
}
