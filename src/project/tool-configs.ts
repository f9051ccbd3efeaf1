// Finds the configs of bundlers, test runners and frameworks. They are code, and are never run from here.
import type { Place } from '../common/errors.ts'
import type { Manifest } from '../common/manifest.ts'
import type { Path } from '../common/paths.ts'
import type { Workspace } from './workspace.ts'
import { createLocator } from '../common/lines.ts'
import { basename, childOf, dirname } from '../common/paths.ts'
import { readText } from './sources.ts'

const NAMES = [
  // vite.config.ts, karma.conf.js, webpack.config.prod.js, gatsby-config.js
  /(?:^|[.-])conf(?:ig)?(?:\.[\w.-]+)?\.(?:[cm]?[jt]s|json)$/,
  // webpack.mix.js, vite.shared.ts, jest-e2e.json, config-overrides.js, gatsby-node.js, gulpfile.js
  /^(?:webpack|rspack|rollup|esbuild|vite|vitest|jest|config|gatsby|gulpfile)[.-](?:.*\.)?(?:[cm]?[jt]s|json)$/,
  // .babelrc, .swcrc, .umirc.ts, .eslintrc.json
  /^\.(?:babel|swc|umi|eslint|mocha|postcss)rc(?:\.\w+)?$/,
  // deno.jsonc, and components.json of shadcn/ui
  /^(?:deno|components)\.jsonc?$/,
]

/** .storybook/main.ts */
const STORYBOOK_CONFIG = /^main\.[cm]?[jt]s$/

/** Folders in which projects keep their configs. */
const CONFIG_FOLDERS = ['build', 'config', 'configs', 'webpack', '.storybook', '.vitepress', '.vuepress']
/** Folders that hold the app's own code, even if a file is named `app.config.ts`. */
const SOURCE_FOLDERS = ['src', 'app', 'lib']
/** The fields of package.json that hold the settings of a tool. */
const TOOL_FIELDS = ['scripts', 'jest', 'babel', 'mocha', 'ava', 'eslintConfig', 'postcss', 'alias', '_moduleAliases']

/** A file that is named like a tool's config, or one tool's field in package.json. */
export interface ToolConfig {
  file: Path
  field?: string
  /** The folder whose sources it applies to. For `build/webpack.config.js`, that is the parent of `build`. */
  folder: Path
  /** Whether it is among the sources or ignored by Git, and so may not be one of the project's configs. */
  isDoubtful: boolean
  text: () => string
  placeAt: (offset: number) => Place
}

export const isOwnConfigFile = ({ field, isDoubtful }: ToolConfig): boolean => !field && !isDoubtful

export function findToolConfigs(
  workspace: Workspace,
  found: { files: Path[]; ignored: Path[]; manifests: Manifest[] },
): ToolConfig[] {
  const { disk, engine, root } = workspace
  const isAmongSources = (file: Path): boolean => {
    const top = engine.packages.scopeOf(dirname(file)) ?? root
    return file
      .slice(top.length)
      .split('/')
      .some(name => SOURCE_FOLDERS.includes(name))
  }
  const ignored = found.ignored.flatMap(path =>
    CONFIG_FOLDERS.includes(basename(path)) ? disk.entries(path).map(({ name }) => childOf(path, name)) : [path],
  )
  return [
    ...found.files.filter(isToolConfig).map(file => inFile(file, isAmongSources(file))),
    ...ignored.filter(isToolConfig).map(file => inFile(file, true)),
    ...found.manifests.flatMap(inManifest),
  ]
}

function inFile(file: Path, isDoubtful: boolean): ToolConfig {
  let known: string | undefined
  const text = (): string => (known ??= readText(file)?.text ?? '')
  const folder = CONFIG_FOLDERS.includes(basename(dirname(file))) ? dirname(dirname(file)) : dirname(file)
  return { file, folder, isDoubtful, text, placeAt: offset => ({ file, ...createLocator(text())(offset) }) }
}

function inManifest({ file, folder, data, locate }: Manifest): ToolConfig[] {
  return TOOL_FIELDS.filter(field => data[field] !== undefined).map(field => {
    // A script's name is not an import, even if it looks like one.
    const text = (): string => JSON.stringify(field === 'scripts' ? Object.values(data[field] ?? {}) : data[field])
    return { file, field, folder, isDoubtful: false, text, placeAt: () => locate([field]) }
  })
}

function isToolConfig(path: Path): boolean {
  const name = basename(path)
  if (basename(dirname(path)) === '.storybook' && STORYBOOK_CONFIG.test(name)) return true
  return NAMES.some(pattern => pattern.test(name))
}
