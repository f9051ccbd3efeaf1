// The app's Babel config, loaded for a file as if that lay in the app.
import type * as Babel from '@babel/core'
import type { Project } from '../core/project.ts'
import { ancestors, basename, commonFolder, contains, dirname, join, relative } from '../core/paths.ts'
import { isObject } from '../core/disk/json.ts'
import { transpileOptions } from './selection.ts'

export type BabelCore = typeof Babel

export interface AppConfig {
  /** Complete: Babel looks for no further config. */
  options: Babel.TransformOptions
  /** Native paths of the config files and local plugins. */
  files: string[]
  /** What a host's own Babel run would miss: a `.babelrc` beside a project-wide config, or coverage outside the app. */
  isBeyondHost: boolean
  /** It is project-wide, in the working directory, where a host's own Babel run finds it for any file. */
  isSeenByHost: boolean
}

const ENDINGS = ['.js', '.cjs', '.mjs', '.json', '.cts', '.ts', '.mts']
const PROJECT_WIDE = ENDINGS.map(ending => `babel.config${ending}`)
const RELATIVE = ['.babelrc', ...ENDINGS.map(ending => `.babelrc${ending}`)]

export const appFolder = ({ packages, settings }: Project): string => packages.scopeOf(settings.root) ?? settings.root

/** Configs often say `only: ['src']`, so that is where the file is imagined. */
function sourceFolder(project: Project): string {
  const src = join(project.settings.root, 'src')
  return project.disk.isFolder(src) ? src : project.settings.root
}

export const standInFor = (path: string, project: Project): string => join(sourceFolder(project), basename(path))

/** Every path at which the app could have a Babel config, or a file that steers one. */
export function configCandidates(project: Project): { configs: string[]; others: string[]; projectWide: string[] } {
  const app = appFolder(project)
  const folders = [...ancestors(sourceFolder(project))].filter(folder => contains(app, folder))
  // Hosts run Babel from the working directory, which in a monorepo may be above the app.
  const cwd = project.disk.real(project.disk.inner('.'))
  const projectWide = [app, ...(cwd !== app && contains(cwd, app) ? [cwd] : [])].flatMap(folder =>
    PROJECT_WIDE.map(name => join(folder, name)),
  )
  return {
    projectWide,
    configs: [...projectWide, ...folders.flatMap(folder => RELATIVE.map(name => join(folder, name)))],
    others: ['package.json', '.browserslistrc', 'browserslist', '.babelignore'].map(name => join(app, name)),
  }
}

/** Answered without loading Babel. */
export function hasConfigFile(project: Project): boolean {
  const found = configCandidates(project).configs.filter(path => project.disk.config(path) !== undefined)
  return found.length > 0 || isObject(project.packages.manifest(appFolder(project))?.data.babel)
}

/** `undefined` when the config ignores the file. `overrides` are options from the host's rule or from ours. */
export async function loadAppConfig(
  babel: BabelCore,
  path: string,
  project: Project,
  overrides: Babel.TransformOptions,
): Promise<AppConfig | undefined> {
  const { disk } = project
  const projectWide = configCandidates(project).projectWide.find(candidate => disk.config(candidate) !== undefined)
  const partial = await babel.loadPartialConfigAsync({
    cwd: disk.native(appFolder(project)),
    ...(projectWide && !overrides.root && !overrides.rootMode && { configFile: disk.native(projectWide) }),
    ...overrides,
    caller: {
      name: 'unplugin-aliases',
      supportsStaticESM: true,
      supportsDynamicImport: true,
      supportsTopLevelAwait: true,
      supportsExportNamespaceFrom: true,
      ...overrides.caller,
    },
    filename: disk.native(standInFor(path, project)),
  })
  if (!partial) return undefined
  const { plugins, presets } = partial.options as { plugins: Babel.ConfigItem[]; presets: Babel.ConfigItem[] }
  const local = [...plugins, ...presets]
    .flatMap(item => item.file?.resolved ?? [])
    .filter(file => !file.includes('node_modules'))
  return {
    options: {
      ...partial.options,
      filename: disk.native(path),
      plugins: plugins.map(item => (isIstanbul(item) ? coverOutside(item, path, project) : item)),
    },
    files: [...(partial as unknown as { files: Set<string> }).files, ...local],
    isBeyondHost: Boolean(partial.babelrc && partial.config) || plugins.some(isIstanbul),
    isSeenByHost:
      partial.config !== undefined &&
      dirname(disk.inner(partial.config)) === disk.real(disk.inner('.')) &&
      !transpileOptions(project)?.babel,
  }
}

const isIstanbul = (item: Babel.ConfigItem): boolean =>
  /[/\\]babel-plugin-istanbul[/\\]/.test(item.file?.resolved ?? '')

// babel-plugin-istanbul skips what lies outside its `cwd`. Starting it at the file's own package keeps patterns such as `src/**` meaningful.
function coverOutside(item: Babel.ConfigItem, path: string, project: Project): Babel.PluginItem {
  const { disk, packages } = project
  const options = (item.options || {}) as { cwd?: string }
  const app = appFolder(project)
  if (contains(options.cwd ? disk.inner(options.cwd) : app, path)) return item
  const shared = commonFolder([app, path]) ?? dirname(path)
  const own = packages.scopeOf(dirname(path))
  const topmost = dirname(path) === shared ? shared : join(shared, relative(shared, path).split('/')[1])
  return [
    item.value,
    { ...options, cwd: disk.native(own && !contains(own, app) ? own : topmost) },
    item.name ?? 'istanbul',
  ]
}
