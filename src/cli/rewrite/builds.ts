import type { Path } from '../../common/paths.ts'
import type { Config } from '../../core/index.ts'
import type { Flags } from '../commands.ts'
import type { TscAliasSettings } from './tsc-alias.ts'
import { AliasError } from '../../common/errors.ts'
import { contains, join, resolveFrom, toNative, withoutSlash } from '../../common/paths.ts'
import { ChangeSet } from '../../project/change-set.ts'
import { Workspace } from '../../project/workspace.ts'
import { readTscAliasSettings } from './tsc-alias.ts'

/** One config's output. */
export interface Build {
  workspace: Workspace
  config: Config
  folders: Path[]
  resolvesFullPaths: boolean
  isVerbose: boolean
  ignoredSettings: TscAliasSettings['ignored']
}

/** The builds of the config that the flags name, and of the projects that it references, as in `tsc --build`. */
export function findBuilds(flags: Flags): Build[] {
  const start = new Workspace(flags)
  const named = findConfig(start, flags.project)
  const references = start.engine.configs.referencesOf(named)
  const finalFolders = new ChangeSet()
  for (const config of [named, ...references])
    setFinalFolders(finalFolders, start, config, config === named ? flags.outDir : undefined)
  const namedSettings = readTscAliasSettings(start, named)
  const builds = [named, ...references].flatMap(({ path, folder }): Build[] => {
    const workspace = finalFolders.preview({ root: flags.root ?? toNative(folder), project: toNative(path) })
    const config = workspace.engine.configs.get(path)!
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
    return findBuilds({ ...flags, project: toNative(buildConfig) })
  throw new AliasError('There is no "outDir" or "declarationDir" apart from the sources. Set one, or pass --outDir.', {
    file: named.path,
  })
}

/** A config's output folders. One that contains the sources is skipped, since sources are never rewritten. */
function outputFolders(config: Config): Path[] {
  const sources = config.pathOption('rootDir') ?? config.folder
  const folders = [...new Set([config.outDir, config.declarationDir])].filter(folder => folder !== undefined)
  return folders.filter(folder => !contains(folder, sources))
}

/**
 * Puts `--outDir` and real paths into the config, in memory. The matcher recognizes output by its real path under the
 * config's folders.
 */
function setFinalFolders(
  changes: ChangeSet,
  { disk, engine }: Workspace,
  config: Config,
  outDir: string | undefined,
): void {
  const folders = {
    outDir: outDir === undefined ? config.outDir : withoutSlash(resolveFrom(config.folder, outDir)),
    declarationDir: config.declarationDir,
  }

  for (const [option, folder] of Object.entries(folders)) {
    const real = folder && disk.real(folder)
    if (real && engine.isInstalled(real))
      throw new AliasError(`"${option}" is in node_modules, where "paths" do not apply.`, { file: config.path })
    if (real !== config.pathOption(option)) changes.setJson(config.path, ['compilerOptions', option], real)
  }
}

function findConfig(workspace: Workspace, project: string | undefined): Config {
  const { disk, root, engine } = workspace
  const { configs } = engine
  if (project !== undefined) {
    const path = workspace.real(project)
    return configs.get(disk.isFolder(path) ? join(path, 'tsconfig.json') : path)!
  }
  const [stored] = [engine.options.tsconfig || []].flat()
  const config = stored ? configs.named(stored, engine.baseOf('tsconfig')) : configs.nearestTo(root)
  if (config) return config
  throw new AliasError('No tsconfig.json is in this folder or above it. Name one with --project.', {
    file: root,
  })
}
