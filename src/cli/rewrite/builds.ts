import type { Config } from '../../core/tsconfig/config.ts'
import type { Flags } from '../commands.ts'
import { AliasError } from '../../core/errors.ts'
import { ancestors, contains, join } from '../../core/paths.ts'
import { CONFIG_NAMES } from '../../core/tsconfig/store.ts'
import { setJson } from '../../edit/json.ts'
import { readTextFile } from '../../edit/text-file.ts'
import { overlay } from '../project/overlay.ts'
import { Workspace } from '../project/workspace.ts'

/** One config's output. */
export interface Build {
  workspace: Workspace
  config: Config
  folders: string[]
}

/** Of the config that the flags name, and of the projects that it references, as `tsc --build` takes them. */
export function findBuilds(flags: Flags): Build[] {
  const start = new Workspace(flags)
  const named = findConfig(start, flags.project)
  const system = flags.outDir === undefined ? undefined : overlay([setJson(readTextFile(start.disk.native(named.path)), ['compilerOptions', 'outDir'], flags.outDir)])
  const builds = [named, ...start.engine.project.configs.referencesOf(named)].map(({ path, folder }): Build => {
    const workspace = new Workspace({ root: flags.root ?? folder, project: path, system })
    const config = workspace.engine.project.configs.get(path)!
    // Sources are never rewritten, so output that is mixed in with them is out of reach.
    const folders = [...new Set([config.outDir, config.declarationDir])].filter(out => out !== undefined).filter(out => !contains(out, config.pathOption('rootDir') ?? folder))
    return { workspace, config, folders }
  }).filter(build => build.folders.length)
  if (!builds.length) throw new AliasError('There is no "outDir" or "declarationDir" apart from the sources. Set one, or pass --outDir.', { file: start.disk.native(named.path) })
  return builds
}

function findConfig(workspace: Workspace, project: string | undefined): Config {
  const { disk, root, engine: { project: { configs, settings } } } = workspace
  if (project !== undefined) {
    const path = workspace.real(project)
    return configs.get(disk.isFolder(path) ? join(path, 'tsconfig.json') : path)!
  }
  const [stored] = [settings.options.tsconfig || []].flat()
  const config = stored ? configs.named(stored, settings.baseOf('tsconfig')) : [...ancestors(root)].flatMap(folder => CONFIG_NAMES.map(name => join(folder, name))).reduce<Config | undefined>((found, path) => found ?? configs.get(path), undefined)
  if (!config) throw new AliasError('No tsconfig.json is in this folder or above it. Name one with --project.', { file: disk.native(root) })
  return config
}
