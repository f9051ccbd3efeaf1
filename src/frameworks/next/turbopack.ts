// Turbopack runs no plugins. It takes one table, and loaders.
import type { Mapping } from '../../core/sources/catalog.ts'
import type { Engine } from '../../core/engine.ts'
import type { Options } from '../../core/options/options.ts'
import type { Target } from '../../core/types.ts'
import type { Gap, Table } from '../../emit/tables/table.ts'
import { createRequire } from 'node:module'
import { ancestors, basename, commonFolder, contains, dirname, join, relative } from '../../core/paths.ts'
import { packageNameOf } from '../../core/specifier.ts'
import { escapeRegExp } from '../../core/disk/text.ts'
import { targetFolders } from '../../emit/tables/importers.ts'
import { covers, withoutCatchAll } from '../../emit/tables/packages.ts'
import { isSubpath, pathsOf, tableOf, warnOfGaps } from '../../emit/tables/table.ts'
import { pack } from './loader-options.ts'

export interface TurbopackConfig {
  root?: string
  resolveAlias?: Record<string, unknown>
  rules?: Record<string, unknown>
}

export interface NextProject {
  engine: Engine
  options: Options
  /** The folder of `next.config`, real and in the core's spelling. */
  folder: string
  /** The tsconfig that Next reads by itself. */
  ownConfig: string | undefined
  major: number
  mayMoveRoot: boolean
}

const SCRIPTS = '*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}'

/** What Next takes for the top of a workspace. */
const ROOT_MARKERS = [
  'package-lock.json',
  'pnpm-lock.yaml',
  'yarn.lock',
  'bun.lock',
  'bun.lockb',
  'pnpm-workspace.yaml',
]

export function turbopackConfig(next: NextProject, own: TurbopackConfig = {}): TurbopackConfig {
  const { engine, major } = next
  // Before Next 16 a file gets one rule only, and the user's must not be displaced.
  const takesLoader =
    major > 15 || (major === 15 && !Object.keys(own.rules ?? {}).some(glob => /[jt]sx?\b|\*$/.test(glob)))
  const table = tableOf(engine)
  const isRead = readsItself(next, table)
  const { mappings, gaps } = table.mappings.some(mapping => mapping.pattern === '*' && !isRead(mapping))
    ? withoutCatchAll(engine, table)
    : table
  const { resolveAlias, gaps: moreGaps } = aliasTable(next, mappings, isRead)
  const allGaps = [...gaps, ...moreGaps]
  const advice = takesLoader
    ? 'A loader resolves these in scripts, but not in stylesheets or MDX.'
    : 'Turbopack may reach another file for these than the editor does. Use webpack, or Next.js 16.'
  warnOfGaps(engine, allGaps, 'Turbopack\'s "resolveAlias"', advice)

  const root = next.mayMoveRoot && own.root === undefined ? widerRoot(next, table.app) : undefined
  return {
    ...own,
    ...(root && { root }),
    resolveAlias: { ...resolveAlias, ...own.resolveAlias },
    ...(takesLoader && allGaps.length
      ? { rules: { ...own.rules, [SCRIPTS]: withLoader(next, allGaps, own.rules?.[SCRIPTS]) } }
      : {}),
  }
}

// Rows that Turbopack reads itself are left out: there it sees edits, knows the conditions and spares `node_modules`.
function readsItself({ engine, ownConfig }: NextProject, { app }: Table): (mapping: Mapping) => boolean {
  const config = engine.importer(app).scope.owner?.config
  const rules =
    config && config.path === ownConfig
      ? [...config.paths.map(entry => entry.rule), ...(config.baseUrl ? [config.ruleOf('baseUrl')] : [])]
      : []
  return ({ rule }) =>
    isSubpath(rule) || (rules.includes(rule) && !rule.targets.some(target => target.includes('${configDir}')))
}

function aliasTable(
  { engine, folder }: NextProject,
  mappings: Mapping[],
  isRead: (mapping: Mapping) => boolean,
): { resolveAlias: Record<string, string | string[]>; gaps: Gap[] } {
  const { packages, settings } = engine.project
  const spell = (target: Target): string[] =>
    target.kind === 'path'
      ? pathsOf(engine, target).map(path => relative(folder, path))
      : target.kind === 'package'
        ? [target.request]
        : []
  const resolveAlias: Record<string, string | string[]> = {}
  const gaps: Gap[] = []
  const add = (pattern: string, targets: string[]): void =>
    void (resolveAlias[pattern] ??= targets.length > 1 ? targets : targets[0])
  const needed = mappings.filter(mapping => !isRead(mapping))

  for (const mapping of mappings.filter(({ rule, pattern }) => !isSubpath(rule) && !/^\.{0,2}\/|^\*$/.test(pattern))) {
    const { rule, pattern } = mapping
    const name = packageNameOf(pattern)
    // The table applies inside `node_modules` too, which only the `alias` option may.
    const capturesPackages =
      rule.source !== 'alias' &&
      (pattern[0] === '*' ||
        (name !== undefined &&
          (name.includes('*') ? !name.includes('/') : packages.find(name, settings.root) !== undefined)))
    // The table beats the tsconfig, so a key that Turbopack reads is repeated where a shorter row would hide it.
    const isNeeded = !isRead(mapping) || needed.some(other => covers(other.pattern, pattern))
    const targets = [...new Set(mapping.targets.flatMap(spell))]
    const cause =
      !targets.length || mapping.targets.some(target => target.kind === 'url')
        ? 'it leads to no file'
        : capturesPackages
          ? 'it would capture the imports of installed packages'
          : undefined
    if (cause && isNeeded) gaps.push({ rule, cause })
    if (cause) continue
    if (isNeeded) add(pattern, targets)
    // Turbopack does not find `sum.ts` for `sum.js`.
    if (pattern.endsWith('*') && mapping.targets.every(target => target.kind === 'path' && target.path.endsWith('*'))) {
      add(
        `${pattern}.js`,
        targets.flatMap(target => ['.ts', '.tsx', '.js', '.jsx'].map(extension => target + extension)),
      )
    }
  }
  // Nor may such a row hide a longer key that was left out.
  for (const { pattern } of mappings.filter(
    mapping => !(mapping.pattern in resolveAlias) && !(`${mapping.pattern}.js` in resolveAlias),
  )) {
    const sample = pattern.endsWith('*') ? `${pattern}.js` : pattern
    for (const key of Object.keys(resolveAlias)) {
      if (key.endsWith('*.js') && covers(key, sample) && !mappings.some(mapping => mapping.pattern === key))
        delete resolveAlias[key]
    }
  }
  return { resolveAlias, gaps }
}

function withLoader({ engine, options, folder, major }: NextProject, gaps: Gap[], ownRules: unknown = []): object {
  const loaders = [
    {
      loader: createRequire(import.meta.url).resolve('#internal/turbopack-loader'),
      options: pack(engine.disk.native(folder), options),
    },
  ]
  if (major < 16) return { foreign: false, default: { loaders } }
  const folders = gaps.map(({ importer }) =>
    importer === undefined ? folder : (engine.importer(importer).scope.owner?.config.folder ?? folder),
  )
  // Paths are matched from a root that Next picks. A folder's name may fit too many files, which does no harm.
  const path = folders.some(other => contains(other, folder))
    ? []
    : [
        {
          path: new RegExp(
            `(?:^|/)(?:${[...new Set(folders)].map(other => escapeRegExp(basename(other))).join('|')})/`,
          ),
        },
      ]
  return [...[ownRules].flat(), { condition: { all: [{ not: 'foreign' }, ...path] }, loaders }]
}

/** Turbopack resolves nothing outside its root, so that is widened when an alias leads past every lock file. */
function widerRoot({ engine, folder }: NextProject, app: string): string | undefined {
  const { disk, project } = engine
  const root = commonFolder([
    folder,
    ...targetFolders(engine, app).filter(target => disk.isFolder(target) && !project.isInstalled(target)),
  ])
  if (!root || root === folder || root === dirname(root)) return undefined
  const isMarked = (above: string): boolean =>
    ROOT_MARKERS.some(name => disk.system.stat(disk.native(join(above, name)))) ||
    project.packages.manifest(above)?.data.workspaces !== undefined
  return [...ancestors(root)].some(isMarked) ? undefined : disk.native(root)
}
