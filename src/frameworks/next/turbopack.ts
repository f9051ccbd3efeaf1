// Turbopack runs no plugins. It accepts one table of aliases, and loaders.
import type { Path } from '../../common/paths.ts'
import type { Gap } from '../../emit/tables/table.ts'
import type { NextProject, TurbopackConfig } from './project.ts'
import { hasKeyWith, hasSass } from '../../bundlers/shared/style-tools.ts'
import { ancestors, basename, commonFolder, contains, dirname, toNative } from '../../common/paths.ts'
import { escapeRegExp } from '../../common/text.ts'
import { hasTrait } from '../../common/versions.ts'
import { reachableImporters, targetFolders } from '../../emit/tables/importers.ts'
import { tableOf, warnOfGaps } from '../../emit/tables/table.ts'
import { managerMarkedIn } from '../../host/package-manager.ts'
import { loaderFor, LOCAL_FONT } from './loader-rules.ts'
import { resolveAliasOf } from './resolve-alias.ts'

const SCRIPTS = '*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}'
const SASS = /\.s[ac]ss$/

/** A glob that may match scripts: `*.tsx`, `*.{js,mdx}`, `src/*`. */
const SCRIPT_GLOB = /[jt]sx?\b|\*$/

export function turbopackConfig(next: NextProject, own: TurbopackConfig = {}, mayMoveRoot: boolean): TurbopackConfig {
  const table = tableOf(next.engine)
  const { resolveAlias, gaps } = resolveAliasOf(next, table)
  const hasLoader = takesLoader(next, own)
  const advice = hasLoader
    ? 'A loader resolves these in scripts, but not in stylesheets or MDX.'
    : 'Turbopack may reach another file for these than the editor does. Use webpack, or Next.js 16.'
  warnOfGaps(next.engine, gaps, 'Turbopack\'s "resolveAlias"', advice)

  const config = { ...own, resolveAlias: { ...resolveAlias, ...own.resolveAlias } }
  const root = mayMoveRoot && own.root === undefined ? widerRoot(next, table.app) : undefined
  if (root) config.root = root
  if (hasLoader && gaps.length) config.rules = { ...own.rules, [SCRIPTS]: withLoader(next, gaps, own.rules?.[SCRIPTS]) }
  if (!hasTrait('nextTakesRuleLists', next.version)) return config
  const rules = { ...config.rules }
  const addRule = (glob: string, loader: object, ...conditions: object[]): void => {
    const rule = { condition: { all: [{ not: 'foreign' }, ...conditions] }, loaders: [loader] }
    rules[glob] = [...[rules[glob] ?? []].flat(), rule]
  }
  addRule(SCRIPTS, loaderFor(next, 'fonts'), { content: LOCAL_FONT })
  // Next takes a glob that names Sass for a second sass-loader, and warns.
  if (needsSassLoader(next, gaps)) addRule('*', loaderFor(next, 'sass'), { path: SASS })
  return { ...config, rules }
}

function needsSassLoader({ engine }: NextProject, gaps: Gap[]): boolean {
  if (!hasSass(engine)) return false
  return gaps.length > 0 || reachableImporters(engine).some(importer => hasKeyWith(engine, '#', importer))
}

function takesLoader({ version }: NextProject, { rules = {} }: TurbopackConfig): boolean {
  if (hasTrait('nextTakesRuleLists', version)) return true
  // Before Next 16 a file gets only one rule, and ours must not replace the user's.
  return hasTrait('nextTakesLoaders', version) && !Object.keys(rules).some(glob => SCRIPT_GLOB.test(glob))
}

function withLoader(next: NextProject, gaps: Gap[], ownRules: unknown = []): object {
  const loaders = [loaderFor(next, 'imports')]
  if (!hasTrait('nextTakesRuleLists', next.version)) return { foreign: false, default: { loaders } }
  const condition = { all: [{ not: 'foreign' }, ...pathConditions(next, gaps)] }
  return [...[ownRules].flat(), { condition, loaders }]
}

/** Conditions that limit the loader to the packages whose rules are not in the table. */
function pathConditions({ engine, folder }: NextProject, gaps: Gap[]): { path: RegExp }[] {
  const configFolders = gaps.map(({ importer }) => {
    const owner = importer === undefined ? undefined : engine.importer(importer).scope.owner
    return owner?.config.folder ?? folder
  })
  if (configFolders.some(other => contains(other, folder))) return []
  // Paths are matched from a root that Next picks. A folder's name may match too many files, which does no harm.
  const names = [...new Set(configFolders)].map(other => escapeRegExp(basename(other)))
  return [{ path: new RegExp(`(?:^|/)(?:${names.join('|')})/`) }]
}

/**
 * A wider root, if an alias leads outside the folder of every lock file. Turbopack resolves nothing outside its root.
 */
function widerRoot({ engine, folder }: NextProject, app: Path): string | undefined {
  const { disk } = engine
  const targets = targetFolders(engine, app).filter(target => disk.isFolder(target) && !engine.isInstalled(target))
  const root = commonFolder([folder, ...targets])
  if (!root || root === folder || root === dirname(root)) return undefined
  const isWorkspaceTop = (above: Path): boolean =>
    managerMarkedIn(engine, above) !== undefined || engine.packages.manifest(above)?.data.workspaces !== undefined
  return [...ancestors(root)].some(isWorkspaceTop) ? undefined : toNative(root)
}
