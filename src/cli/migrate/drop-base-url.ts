import type { Path } from '../../common/paths.ts'
import type { Config } from '../../core/index.ts'
import type { Left, Migration } from './plan.ts'
import { isObject } from '../../common/json.ts'
import { isAbsolute, isRelative, join, relative, resolveFrom, withForwardSlashes } from '../../common/paths.ts'
import { ChangeSet } from '../../project/change-set.ts'
import { collectSites, findOtherUses } from './configs.ts'
import { proveAll } from './proof.ts'

const BASE_URL = ['compilerOptions', 'baseUrl']
const PATHS = ['compilerOptions', 'paths']

export const dropBaseUrl: Migration = project => {
  const { workspace } = project
  const { sites, aliases } = collectSites(project)
  const editable = new Set(project.files)
  const inUse = aliases.all().flatMap(alias => alias.uses.flatMap(use => use.config?.path ?? []))
  const configs = project.configs(inUse, project.skipped).filter(config => editable.has(config.path))
  const declared = aliases.all().filter(({ rule }) => rule.source === 'baseUrl')
  const unimported = declared.filter(alias => !alias.imports)
  const mentioned = findOtherUses(project, unimported)
  // If imports rely on `baseUrl`, the key "*" replaces it.
  const used = declared.filter(alias => alias.imports || mentioned.has(alias))
  const needed = new Set(used.flatMap(alias => alias.uses.map(use => use.config!.baseUrl)))
  const wantedTable = (config: Config): Table => {
    const { baseUrl } = config
    const table = tableOf(config)
    const hasCatchAll = table.some(([key]) => key === '*')
    return baseUrl && needed.has(baseUrl) && !hasCatchAll ? [...table, ['*', [join(baseUrl, '*')]]] : table
  }

  const edits = new ChangeSet()
  for (const config of configs) rebaseOwnOptions(config, edits)
  let after = edits.preview(workspace.options)
  // A config's inherited options may now mean something else, or come from a file that cannot be edited.
  for (const config of configs) {
    const now = after.engine.configs.get(config.path)!
    const wanted = wantedTable(config)
    const present = new Map(tableOf(now).map(([key, targets]) => [key, JSON.stringify(targets)]))
    const lacking = wanted.filter(([key, targets]) => present.get(key) !== JSON.stringify(targets))
    if (!lacking.length && !now.baseUrl) continue
    if (now.baseUrl) edits.setJson(config.path, BASE_URL, null)
    const entries = declaresOwn(config, 'paths') ? lacking : wanted
    for (const [key, targets] of entries) {
      const written = targets.map(target => relative(config.folder, target))
      edits.setJson(config.path, [...PATHS, key], written)
    }
    after = edits.preview(workspace.options)
  }
  proveAll(workspace, after, sites)
  const left = declared.filter(({ uses }) => uses.some(use => after.engine.configs.get(use.config!.path)!.baseUrl))
  return {
    changes: edits,
    left: left.map(({ place }): Left => ({ place, name: 'baseUrl', cause: 'not-editable' })),
  }
}

type Table = [key: string, targets: Path[]][]

const tableOf = (config: Config): Table =>
  config.paths.map(({ rule, targets }) => [rule.key, targets.map(({ base, pattern }) => resolveFrom(base, pattern))])

const declaresOwn = ({ layers }: Config, option: string): boolean =>
  layers.compilerOptions.get(option)?.json === layers.json

/** Removes a config's `baseUrl`. Its targets are then relative to the config, and must start with `./`. */
function rebaseOwnOptions(config: Config, edits: ChangeSet): void {
  if (declaresOwn(config, 'baseUrl') && config.option('baseUrl') !== undefined) edits.removeJson(config.path, BASE_URL)
  const paths = config.option('paths')
  if (!declaresOwn(config, 'paths') || !isObject(paths)) return
  const base = config.baseUrl ?? config.folder
  for (const [key, targets] of Object.entries(paths)) {
    for (const [index, target] of Array.isArray(targets) ? targets.entries() : []) {
      if (typeof target !== 'string') continue
      const ignoresBase = target.startsWith('${configDir}') || isAbsolute(withForwardSlashes(target))
      if (ignoresBase || (base === config.folder && isRelative(target))) continue
      edits.setJson(config.path, [...PATHS, key, index], relative(config.folder, resolveFrom(base, target)))
    }
  }
}
