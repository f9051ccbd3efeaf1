import type { Config } from '../../core/tsconfig/config.ts'
import type { TextFile } from '../../edit/text-file.ts'
import type { Flags } from '../commands.ts'
import { AliasError } from '../../core/diagnostics/errors.ts'
import { contains, join, resolveFrom, withoutSlash } from '../../core/paths.ts'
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
  const configs = [named, ...start.engine.project.configs.referencesOf(named)]
  const system = overlay(
    configs.map(config => withFinalFolders(start, config, config === named ? flags.outDir : undefined)),
  )
  const builds = configs
    .map(({ path, folder }): Build => {
      const workspace = new Workspace({ root: flags.root ?? folder, project: path, system })
      const config = workspace.engine.project.configs.get(path)!
      // Sources are never rewritten, so output that is mixed in with them is out of reach.
      const folders = [...new Set([config.outDir, config.declarationDir])]
        .filter(out => out !== undefined)
        .filter(out => !contains(out, config.pathOption('rootDir') ?? folder))
      return { workspace, config, folders }
    })
    .filter(build => build.folders.length)
  if (!builds.length)
    throw new AliasError(
      'There is no "outDir" or "declarationDir" apart from the sources. Set one, or pass --outDir.',
      { file: start.disk.native(named.path) },
    )
  return builds
}

/** The matcher knows output by its real path under the config's folders, so `--outDir` and links are put into the config, in memory. */
function withFinalFolders({ disk, engine }: Workspace, config: Config, outDir: string | undefined): TextFile {
  const folders = {
    outDir: outDir === undefined ? config.outDir : withoutSlash(resolveFrom(config.folder, outDir)),
    declarationDir: config.declarationDir,
  }
  return Object.entries(folders).reduce(
    (file, [option, folder]) => {
      const real = folder && disk.real(folder)
      if (real && engine.project.isInstalled(real))
        throw new AliasError(`"${option}" lies in node_modules, where "paths" do not apply.`, { file: file.path })
      return real === config.pathOption(option) ? file : setJson(file, ['compilerOptions', option], real)
    },
    readTextFile(disk.native(config.path)),
  )
}

function findConfig(workspace: Workspace, project: string | undefined): Config {
  const {
    disk,
    root,
    engine: {
      project: { configs, owners, settings },
    },
  } = workspace
  if (project !== undefined) {
    const path = workspace.real(project)
    return configs.get(disk.isFolder(path) ? join(path, 'tsconfig.json') : path)!
  }
  const [stored] = [settings.options.tsconfig || []].flat()
  const config = stored ? configs.named(stored, settings.baseOf('tsconfig')) : owners.nearestTo(root)
  if (!config)
    throw new AliasError('No tsconfig.json is in this folder or above it. Name one with --project.', {
      file: disk.native(root),
    })
  return config
}
