// Finds the app's Babel config files, and the path that a file would have in the app. None of this loads Babel.
import type { Path } from '../common/paths.ts'
import type { Engine } from '../core/index.ts'
import { isObject } from '../common/json.ts'
import { ancestors, childOf, contains, join, toPath } from '../common/paths.ts'
import { spelledForApp } from '../host/spelling.ts'

const ENDINGS = ['.js', '.cjs', '.mjs', '.json', '.cts', '.ts', '.mts']
const PROJECT_WIDE = ENDINGS.map(ending => `babel.config${ending}`)
const FILE_RELATIVE = ['.babelrc', ...ENDINGS.map(ending => `.babelrc${ending}`)]
const OTHER_INPUTS = ['package.json', '.browserslistrc', 'browserslist', '.babelignore']

export interface ConfigFiles {
  /** The config files that exist, including a package.json with a `babel` key. */
  found: Path[]
  /** The `babel.config.*` among them. */
  projectWide: Path | undefined
  /** Every path at which a file would change what Babel does. */
  candidates: Path[]
}

export const appFolder = ({ packages, root }: Engine): Path => packages.scopeOf(root) ?? root

/** The folder in which a stand-in for an app source is placed. Configs often say `only: ['src']`. */
export function sourceFolder(engine: Engine): Path {
  const src = join(engine.root, 'src')
  return engine.disk.isFolder(src) ? src : engine.root
}

/**
 * Made-up paths for one file name, in the host's spelling. Testing a rule or a config on them shows which files it is
 * meant for.
 */
export interface StandIns {
  /** A path among the app's own sources. */
  app: Path
  /** A path in an installed package. */
  dependency: Path
  /** A path in a folder that no rule can name. */
  elsewhere: Path
}

export function standInsFor(name: string, engine: Engine): StandIns {
  const top = [...ancestors(engine.root)].at(-1)!
  return {
    app: spelledForApp(engine, childOf(sourceFolder(engine), name)),
    dependency: spelledForApp(engine, join(engine.root, `node_modules/_/${name}`)),
    elsewhere: join(top, `_/${name}`),
  }
}

export function findConfigFiles(engine: Engine): ConfigFiles {
  const { disk, packages } = engine
  const app = appFolder(engine)
  const pathsIn = (folders: Path[], names: string[]): Path[] =>
    folders.flatMap(folder => names.map(name => join(folder, name)))
  const exists = (path: Path): boolean => disk.config(path) !== undefined

  // Hosts run Babel from the working directory, which in a monorepo may be above the app.
  const cwd = disk.real(toPath('.'))
  const projectWide = pathsIn(cwd !== app && contains(cwd, app) ? [app, cwd] : [app], PROJECT_WIDE)
  const foldersInApp = [...ancestors(sourceFolder(engine))].filter(folder => contains(app, folder))
  const configs = [...projectWide, ...pathsIn(foldersInApp, FILE_RELATIVE)]
  const inManifest = isObject(packages.manifest(app)?.data.babel) ? [join(app, 'package.json')] : []
  return {
    found: [...configs.filter(exists), ...inManifest],
    projectWide: projectWide.find(exists),
    candidates: [...configs, ...pathsIn([app], OTHER_INPUTS)],
  }
}

/** Whether this folder's package is not the app, and has its own `.babelrc`. */
export function hasOwnBabelrc(folder: Path, engine: Engine): boolean {
  const { disk, packages } = engine
  const manifest = packages.nearest(folder)
  if (!manifest || manifest.folder === appFolder(engine)) return false
  return isObject(manifest.data.babel) || FILE_RELATIVE.some(name => disk.file(childOf(manifest.folder, name)))
}
