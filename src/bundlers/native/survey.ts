// For Rolldown and Vite, whose hook can be filtered by importer: finds the folders and keys that need no hook.
import type { Engine } from '../../core/engine.ts'
import type { Config } from '../../core/tsconfig/config.ts'
import type { Session } from '../session.ts'
import { memo } from '../../core/memo.ts'
import { contains, withoutSlash, withSlash } from '../../core/paths.ts'
import { isDeclaration } from '../../core/scripts.ts'
import { attempt, hasBrowserField, hasNoRivals, isObviousOwner, isPlainConfig } from './doubts.ts'
import { sampleKeys } from './sample.ts'

export interface Survey {
  /** Every `.ts` and `.tsx` file below these, hidden ones aside, may leave relative imports and the prefixes to the host. */
  folders: string[]
  /** Starts of specifiers, such as `@/`. */
  prefixes: string[]
}

/** A package of its own, or an extension that we complete and the hosts do not. */
const UNSURE = /^node_modules$|^package\.json$|\.[cm][jt]s$/

/** Past this many folders, looking costs more than it can be expected to save. */
const MOST_FOLDERS = 3000

export const surveyFolders = (session: Session, entries: readonly string[]): Survey | undefined =>
  attempt(session, () => survey(session.engine, entries))

function survey(engine: Engine, entries: readonly string[]): Survey | undefined {
  const { disk, project } = engine
  const { root } = project.settings
  const app = project.appConfig()
  if (!app?.paths.length || !isPlainConfig(engine, app)) return undefined
  const usedKeys = sampleKeys(engine, entries)
  let budget = MOST_FOLDERS
  const trees = new Map<string, Set<Config> | undefined>()

  /** The configs that own the sources below a folder, unless something there is in doubt. */
  const inspect = (top: string): Set<Config> | undefined =>
    memo(trees, top, () => {
      if (
        top === root ||
        !contains(root, top) ||
        project.isInstalled(top) ||
        disk.real(top) !== top ||
        hasBrowserField(engine, top)
      )
        return undefined
      const configs = new Set<Config>()
      const pending = [top]
      for (let folder = pending.pop(); folder; folder = pending.pop()) {
        if (--budget < 0 || !hasNoRivals(engine, folder)) return undefined
        let isSettled = false
        for (const entry of disk.entries(folder)) {
          const { name } = entry
          if (name[0] === '.') continue
          if (UNSURE.test(name)) return undefined
          if (!entry.isFile()) {
            if (!entry.isDirectory()) return undefined
            pending.push(`${folder}/${name}`)
            continue
          }
          if (isSettled || !/\.tsx?$/.test(name) || isDeclaration(name)) continue
          const file = `${folder}/${name}`
          const { owner } = engine.importer(disk.native(file)).scope
          if (!owner || !isObviousOwner(engine, file, true) || !isPlainConfig(engine, owner.config)) return undefined
          configs.add(owner.config)
          isSettled = project.owners.treatsAlike(folder, owner)
        }
      }
      return configs
    })

  const tables = new Map<Config, Map<string, string>>()
  /** Each prefix in use whose key is the only one to start so, with its one folder. */
  const tableOf = (config: Config): Map<string, string> =>
    memo(tables, config, () => {
      const keys = config.paths.map(({ rule }) => rule.key).sort()
      const isAlone = (prefix: string): boolean =>
        [-1, 1].every(step => !keys[keys.indexOf(`${prefix}*`) + step]?.startsWith(prefix))
      const rows = config.paths.filter(
        ({ rule: { key }, targets }) =>
          usedKeys.has(key) &&
          /^[^#./][^:]*\/\*$/.test(key) &&
          targets.length === 1 &&
          targets[0].prefix &&
          isAlone(key.slice(0, -1)),
      )
      return new Map(rows.map(({ rule, targets }) => [rule.key.slice(0, -1), withoutSlash(targets[0].prefix!)]))
    })

  const folders = [...new Set(tableOf(app).values())].filter(inspect)
  const configs = [...new Set(folders.flatMap(folder => [...inspect(folder)!]))]

  const isSafeIn = (config: Config, prefix: string): boolean => {
    const folder = tableOf(config).get(prefix)
    if (folder) return inspect(folder) !== undefined
    return !config.paths.some(
      ({ rule: { key } }) => key.startsWith(prefix) || (key.endsWith('*') && prefix.startsWith(key.slice(0, -1))),
    )
  }
  // Vite may try a package of that name first, and after a miss hosts fall to `baseUrl`.
  const starts = [...new Set(folders.map(folder => project.packages.scopeOf(folder) ?? folder))]
  const elsewhere = [
    ...new Set([
      ...starts.flatMap(start => project.packages.foldersFrom(start)),
      ...configs.flatMap(config => config.baseUrl ?? []),
    ]),
  ]
  const isAmbiguous = (prefix: string): boolean =>
    elsewhere.some(folder => disk.isFolder(withSlash(folder) + prefix.split('/')[0]))
  const prefixes = [...new Set(configs.flatMap(config => [...tableOf(config).keys()]))].filter(
    prefix => configs.every(config => isSafeIn(config, prefix)) && !isAmbiguous(prefix),
  )
  return configs.length ? { folders, prefixes } : undefined
}
