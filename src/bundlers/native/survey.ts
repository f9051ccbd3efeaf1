// For Rolldown and Vite, whose hook can be filtered by importer: finds the folders and keys that need no hook.
import type { Engine } from '../../core/engine.ts'
import type { Config } from '../../core/tsconfig/config.ts'
import type { Session } from '../session.ts'
import { memo } from '../../core/memo.ts'
import { contains, withoutSlash, withSlash } from '../../core/paths.ts'
import { isDeclaration } from '../../core/scripts.ts'
import { attempt, hasBrowserField, hasNoRivals, isObviousOwner, isPlainConfig } from './doubts.ts'

export interface Survey {
  /** Every `.ts` and `.tsx` file below these, hidden ones aside, may leave relative imports and the prefixes to the host. */
  folders: string[]
  /** Starts of specifiers, such as `@/`. */
  prefixes: string[]
}

/** Past this many folders, looking costs more than it can be expected to save. */
const MOST_FOLDERS = 3000

export const surveyFolders = (session: Session): Survey | undefined => attempt(session, () => survey(session.engine))

function survey(engine: Engine): Survey | undefined {
  const { disk, project } = engine
  const { root } = project.settings
  let budget = MOST_FOLDERS
  const trees = new Map<string, Set<Config> | undefined>()

  /** The configs that own the sources below a folder, unless something there is in doubt. */
  const inspect = (top: string): Set<Config> | undefined => memo(trees, top, () => {
    if (top === root || !contains(root, top) || project.isInstalled(top) || disk.real(top) !== top || hasBrowserField(engine, top)) return undefined
    const configs = new Set<Config>()
    const pending = [top]
    for (let folder = pending.pop(); folder; folder = pending.pop()) {
      if (--budget < 0 || !hasNoRivals(engine, folder)) return undefined
      let isSettled = false
      for (const entry of disk.entries(folder)) {
        const { name } = entry
        if (name[0] === '.') continue
        // We complete the last four extensions, and the hosts do not.
        if (name === 'node_modules' || name === 'package.json' || /\.[cm][jt]s$/.test(name)) return undefined
        if (entry.isDirectory()) pending.push(`${folder}/${name}`)
        else if (!entry.isFile()) return undefined
        if (isSettled || !/\.tsx?$/.test(name) || isDeclaration(name)) continue
        const file = `${folder}/${name}`
        const { owner } = engine.importer(disk.native(file)).scope
        if (!owner || owner.config.baseUrl || !isObviousOwner(engine, file, true) || !isPlainConfig(engine, owner.config)) return undefined
        configs.add(owner.config)
        isSettled = project.owners.treatsAlike(folder, owner)
      }
    }
    return configs
  })

  const folderOf = (config: Config, prefix: string): string | undefined => {
    const entry = config.paths.find(({ rule }) => rule.key === `${prefix}*`)
    const target = entry?.targets.length === 1 ? entry.targets[0].prefix : undefined
    return target && withoutSlash(target)
  }
  const prefixesOf = (config: Config): string[] => config.paths.flatMap(({ rule }) => /^[^#./][^:]*\/\*$/.test(rule.key) ? rule.key.slice(0, -1) : [])

  const app = project.appConfig()
  if (!app || app.baseUrl || !isPlainConfig(engine, app)) return undefined
  const folders = [...new Set(prefixesOf(app).map(prefix => folderOf(app, prefix)))].filter(folder => folder && inspect(folder)) as string[]
  const configs = [...new Set(folders.flatMap(folder => [...inspect(folder)!]))]

  const isSafeIn = (config: Config, prefix: string): boolean => {
    const overlapping = config.paths.filter(({ rule: { key } }) => key.startsWith(prefix) || (key.endsWith('*') && prefix.startsWith(key.slice(0, -1))))
    const folder = folderOf(config, prefix)
    return folder ? !overlapping.some(({ rule }) => rule.key.startsWith(prefix) && rule.key !== `${prefix}*`) && inspect(folder) !== undefined : !overlapping.length
  }
  // Vite tries a package of that name first.
  const starts = [...new Set(folders.map(folder => project.packages.scopeOf(folder) ?? folder))]
  const installs = [...new Set(starts.flatMap(start => project.packages.foldersFrom(start)))]
  const hidesPackage = (prefix: string): boolean => installs.some(folder => disk.isFolder(withSlash(folder) + prefix.split('/')[0]))
  const prefixes = [...new Set(configs.flatMap(prefixesOf))].filter(prefix => configs.every(config => isSafeIn(config, prefix)) && !hidesPackage(prefix))
  return configs.length ? { folders, prefixes } : undefined
}
