// Where the app's Babel config may lie, and where a file would lie if it were the app's. None of this loads Babel.
import type { Project } from '../core/project.ts'
import { isObject } from '../core/disk/json.ts'
import { ancestors, basename, contains, join } from '../core/paths.ts'

const ENDINGS = ['.js', '.cjs', '.mjs', '.json', '.cts', '.ts', '.mts']
const PROJECT_WIDE = ENDINGS.map(ending => `babel.config${ending}`)
const FILE_RELATIVE = ['.babelrc', ...ENDINGS.map(ending => `.babelrc${ending}`)]
const STEERING = ['package.json', '.browserslistrc', 'browserslist', '.babelignore']

export interface ConfigFiles {
  /** Those that exist, counting a package.json with a `babel` key. */
  found: string[]
  /** The `babel.config.*` among them. */
  projectWide: string | undefined
  /** Every path at which a file would change what Babel does. */
  candidates: string[]
}

export const appFolder = ({ packages, settings }: Project): string => packages.scopeOf(settings.root) ?? settings.root

/** Configs often say `only: ['src']`, so that is where a file is imagined. */
export function sourceFolder(project: Project): string {
  const src = join(project.settings.root, 'src')
  return project.disk.isFolder(src) ? src : project.settings.root
}

/** Native paths of files with one name, at which a rule or a config is asked whom it is meant for. */
export interface StandIns {
  /** Among the app's own sources. */
  app: string
  /** In an installed package. */
  dependency: string
  /** In a folder that no rule can have named. */
  elsewhere: string
}

export function standInsFor(file: string, project: Project): StandIns {
  const { disk, settings } = project
  const name = basename(disk.inner(file))
  const top = [...ancestors(settings.root)].at(-1)!
  return {
    app: disk.native(join(sourceFolder(project), name)),
    dependency: disk.native(join(settings.root, `node_modules/_/${name}`)),
    elsewhere: disk.native(join(top, `_/${name}`)),
  }
}

export function findConfigFiles(project: Project): ConfigFiles {
  const { disk, packages } = project
  const app = appFolder(project)
  const pathsIn = (folders: string[], names: string[]): string[] =>
    folders.flatMap(folder => names.map(name => join(folder, name)))
  const exists = (path: string): boolean => disk.config(path) !== undefined

  // Hosts run Babel from the working directory, which in a monorepo may be above the app.
  const cwd = disk.real(disk.inner('.'))
  const projectWide = pathsIn(cwd !== app && contains(cwd, app) ? [app, cwd] : [app], PROJECT_WIDE)
  const foldersInApp = [...ancestors(sourceFolder(project))].filter(folder => contains(app, folder))
  const configs = [...projectWide, ...pathsIn(foldersInApp, FILE_RELATIVE)]
  const inManifest = isObject(packages.manifest(app)?.data.babel) ? [join(app, 'package.json')] : []
  return {
    found: [...configs.filter(exists), ...inManifest],
    projectWide: projectWide.find(exists),
    candidates: [...configs, ...pathsIn([app], STEERING)],
  }
}

/** Whether the package that holds this folder is not the app, and has a `.babelrc` of its own. */
export function hasOwnBabelrc(folder: string, project: Project): boolean {
  const { disk, packages } = project
  const manifest = packages.nearest(folder)
  if (!manifest || manifest.folder === appFolder(project)) return false
  return isObject(manifest.data.babel) || FILE_RELATIVE.some(name => disk.file(manifest.folder, name))
}
