// Finds out whether a tool is too old for our plugin, also before an install.
import type { Host } from '../../../common/versions.ts'
import type { Package } from '../package.ts'
import { isSupported, OLDEST } from '../../../common/versions.ts'

/** `5.4.1`, `^5.4`, `~4`. Captured: the caret, the major version and the minor one. */
const VERSION = /^(?:(\^)|~)?(\d+)(?:\.(\d+))?/
const ANY_MINOR = '999'

/** Packages that install a tool, each with its first major version that brings a supported one. */
const CARRIERS: Record<string, Record<string, number> | undefined> = {
  jest: { '@vue/cli-plugin-unit-jest': 6, 'babel-jest': 29, 'ts-jest': 29 },
  vite: { vitest: 1, astro: 4 },
  webpack: { '@vue/cli-service': 5, 'react-scripts': 5 },
}

/** The version that a tool must have, such as `Jest 29.0`, if the project's is older. */
export function neededVersion(owner: Package, dependency: string, host: Host): string | undefined {
  const versionOf = (name: string): string[] => VERSION.exec(owner.versionOf(name) ?? '') ?? []
  const [, caret, major, minor = ANY_MINOR] = versionOf(dependency)
  const isTooOld = major
    ? !isSupported(host, `${major}.${caret && major !== '0' ? ANY_MINOR : minor}`)
    : Object.entries(CARRIERS[dependency] ?? {}).some(([name, least]) => Number(versionOf(name)[2]) < least)
  return isTooOld ? `${host} ${OLDEST[host]}` : undefined
}
