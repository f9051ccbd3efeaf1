import type { Config } from '../../core/tsconfig/config.ts'
import type { TextFile } from '../../edit/text-file.ts'
import type { Flags } from '../commands.ts'
import type { TscAliasSettings } from './tsc-alias.ts'
import { AliasError } from '../../core/diagnostics/errors.ts'
import { contains, join, resolveFrom, withoutSlash } from '../../core/paths.ts'
import { setJson } from '../../edit/json.ts'
import { readTextFile } from '../../edit/text-file.ts'
import { overlay } from '../project/overlay.ts'
import { Workspace } from '../project/workspace.ts'
import { readTscAliasSettings } from './tsc-alias.ts'

/** One config's output. */
export interface Build {
  workspace: Workspace
  config: Config
  folders: string[]
  resolvesFullPaths: boolean
  isVerbose: boolean
  ignoredSettings: TscAliasSettings['ignored']
}

/** Of the config that the flags name, and of the projects that it references, as `tsc --build` takes them. */
export function findBuilds(flags: Flags): Build[] {
  const start = new Workspace(flags)
  const named = findConfig(start, flags.project)
  const references = start.engine.project.configs.referencesOf(named)
  const system = overlay([
    withFinalFolders(start, named, flags.outDir),
    ...references.map(config => withFinalFolders(start, config, undefined)),
  ])
  const namedSettings = readTscAliasSettings(start, named)
  const builds = [named, ...references].flatMap(({ path, folder }): Build[] => {
    const workspace = new Workspace({ root: flags.root ?? folder, project: path, system })
    const config = workspace.engine.project.configs.get(path)!
    const folders = outputFolders(config)
    if (!folders.length) return []
    const settings = [namedSettings, readTscAliasSettings(workspace, config)]
    const resolvesFullPaths = Boolean(flags['resolve-full-paths']) || settings.some(own => own.resolveFullPaths)
    const isVerbose = Boolean(flags.verbose) || settings.some(own => own.verbose)
    const ignoredSettings = settings.flatMap(own => own.ignored)
    return [{ workspace, config, folders, resolvesFullPaths, isVerbose, ignoredSettings }]
  })
  if (builds.length) return builds
  const buildConfig = join(named.folder, 'tsconfig.build.json')
  if (flags.project === undefined && start.disk.config(buildConfig) !== undefined)
    return findBuilds({ ...flags, project: start.disk.native(buildConfig) })
  throw new AliasError('There is no "outDir" or "declarationDir" apart from the sources. Set one, or pass --outDir.', {
    file: start.disk.native(named.path),
  })
}

/** Sources are never rewritten, so output that is mixed in with them is out of reach. */
function outputFolders(config: Config): string[] {
  const sources = config.pathOption('rootDir') ?? config.folder
  const folders = [...new Set([config.outDir, config.declarationDir])].filter(folder => folder !== undefined)
  return folders.filter(folder => !contains(folder, sources))
}

/** The matcher knows output by its real path under the config's folders, so `--outDir` and links are put into the config, in memory. */
function withFinalFolders({ disk, engine }: Workspace, config: Config, outDir: string | undefined): TextFile {
  const folders = {
    outDir: outDir === undefined ? config.outDir : withoutSlash(resolveFrom(config.folder, outDir)),
    declarationDir: config.declarationDir,
  }
  let file = readTextFile(disk.native(config.path))
  for (const [option, folder] of Object.entries(folders)) {
    const real = folder && disk.real(folder)
    if (real && engine.project.isInstalled(real))
      throw new AliasError(`"${option}" lies in node_modules, where "paths" do not apply.`, { file: file.path })
    if (real !== config.pathOption(option)) file = setJson(file, ['compilerOptions', option], real)
  }
  return file
}

function findConfig(workspace: Workspace, project: string | undefined): Config {
  const { disk, root, engine } = workspace
  const { configs, owners, settings } = engine.project
  if (project !== undefined) {
    const path = workspace.real(project)
    return configs.get(disk.isFolder(path) ? join(path, 'tsconfig.json') : path)!
  }
  const [stored] = [settings.options.tsconfig || []].flat()
  const config = stored ? configs.named(stored, settings.baseOf('tsconfig')) : owners.nearestTo(root)
  if (config) return config
  throw new AliasError('No tsconfig.json is in this folder or above it. Name one with --project.', {
    file: disk.native(root),
  })
}
