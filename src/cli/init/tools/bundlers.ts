import type { Package } from '../package.ts'
import type { TargetReader } from '../rows.ts'
import type { Row, Setup } from '../setup.ts'
import type { Document } from '../syntax/value.ts'
import type { Reading, Tool } from './common.ts'
import { NAME } from '../../../core/diagnostics/errors.ts'
import { contains, join, resolveFrom } from '../../../core/paths.ts'
import { readText } from '../../project/sources.ts'
import { absoluteOnly, foldersRow, relativeTo, tsconfigRow } from '../rows.ts'
import { importedAs } from '../syntax/bindings.ts'
import { configsIn, exportOf } from '../syntax/exported.ts'
import { Value } from '../syntax/value.ts'
import { rollupRows, webpackRows } from './alias-tables.ts'
import {
  appenderFor,
  commandsOf,
  findConfigs,
  flatItems,
  isOurs,
  moduleOf,
  names,
  readConfig,
  readFile,
  SCRIPT_ENDING,
} from './common.ts'
import { OLD_PLUGINS, readOldPlugin, readOwnOption } from './old-plugins.ts'

interface Bundler extends Tool {
  entry: string
  /** The commands that take its config. */
  programs: string[]
  rowsOf: (config: Value, owner: Package) => Row[]
  readsTsconfig?: boolean
}

const bundler = (name: string, entry: string, rest: Omit<Bundler, 'name' | 'entry' | 'line'>): Bundler => ({
  name,
  entry,
  line: `import aliases from '${NAME}/${entry}', and plugins: [aliases()]`,
  ...rest,
})

const resolveAlias = (config: Value): Row[] => webpackRows(config.get('resolve', 'alias'), absoluteOnly)

const VITE = bundler('Vite', 'vite', { programs: ['vite'], needs: ['vite', 'Vite'], rowsOf: viteRows })
const BUNDLERS = [
  VITE,
  { ...VITE, name: 'Vitest', programs: ['vitest'] },
  bundler('webpack', 'webpack', {
    programs: ['webpack', 'webpack-cli', 'webpack-dev-server'],
    needs: ['webpack', 'webpack'],
    rowsOf: resolveAlias,
  }),
  bundler('Rspack', 'rspack', { programs: ['rspack'], needs: ['@rspack/core', 'Rspack'], rowsOf: resolveAlias }),
  bundler('Rollup', 'rollup', { programs: ['rollup'], needs: ['rollup', 'Rollup'], rowsOf: () => [] }),
  bundler('Rolldown', 'rolldown', {
    programs: ['rolldown'],
    needs: ['rolldown', 'Rolldown'],
    rowsOf: resolveAlias,
    readsTsconfig: true,
  }),
]
const ESBUILD = bundler('esbuild', 'esbuild', {
  programs: [],
  needs: ['esbuild', 'esbuild'],
  rowsOf: (config, { folder }) => webpackRows(config.get('alias'), relativeTo(folder)),
  readsTsconfig: true,
})

/** A file such as `webpack.paths.js` has none of these, and is no config. */
const CONFIG_KEYS = ['entry', 'input', 'output', 'mode', 'module', 'resolve', 'plugins', 'build', 'test', 'server']
/** `build.mjs`, `scripts/bundle.js` */
const BUILD_SCRIPT = new RegExp(`^(?:(?:scripts|build|config|tools)/)?[^/]+${SCRIPT_ENDING}`)

export function readBundlers(owner: Package): Setup[] {
  const setups: Setup[] = []
  for (const tool of BUNDLERS) {
    const [program] = tool.programs
    const name = new RegExp(`^(?:(?:configs?|build|${program})/)?${program}\\.[\\w.-]+${SCRIPT_ENDING}`)
    const paths = findConfigs(owner, name, tool.programs).filter(
      path => !setups.some(({ place }) => place.file === path),
    )
    const configs = paths.filter(
      path => owner.nameOf(path).includes(`${program}.config.`) || looksLikeConfig(owner.open(path)),
    )
    setups.push(...configs.flatMap(path => readFile(owner, tool, path, config => readBundler(owner, tool, config))))
  }
  const lacksConfig = !setups.some(({ tool }) => tool.startsWith('Vite'))
  const runsVite = ['vite', 'vitest'].some(program => commandsOf(owner, program).some(isPlainViteCommand))
  if (lacksConfig && runsVite) {
    const [exported] = configsIn(exportOf(owner.draft('vite.config.mjs', 'export default {}\n')))
    setups.push(readConfig(owner, VITE, exported, config => readBundler(owner, VITE, config)))
  }
  return [...setups, ...readEsbuild(owner)]
}

/** One that looks for its config in the package's folder. */
const isPlainViteCommand = (command: string): boolean =>
  !/\s(?:-c|--config|-r|--root)\b/.test(command) &&
  !/^vite\s+(?:(?:build|dev|serve|preview)\s+)?(?!build|dev|serve|preview)[\w.]/.test(command)

const looksLikeConfig = (document: Document | undefined): boolean =>
  document !== undefined &&
  configsIn(exportOf(document)).some(
    ({ config, bases }) =>
      bases.length ||
      config
        .entries()
        .some(({ key = '', value }) => CONFIG_KEYS.includes(key) && (key === 'mode' || value.text === undefined)),
  )

/** esbuild has no config file: a script passes the options to `build` or `context`. */
function readEsbuild(owner: Package): Setup[] {
  if (!owner.fieldOf('esbuild')) return []
  const paths = owner
    .filesNamed(BUILD_SCRIPT)
    .filter(path => readText(owner.workspace, path, [])?.text.includes('esbuild'))
  return paths.flatMap(path => {
    const document = owner.open(path)
    const options = (document?.script.nodes ?? []).flatMap(node => {
      const callee = node.type === 'CallExpression' ? importedAs(document!.script, node.callee) : undefined
      const isBuild = callee?.module === 'esbuild' && ['build', 'context'].includes(callee.name)
      return isBuild ? new Value(document!, node).arguments.slice(0, 1) : []
    })
    return options
      .filter(config => config.get('bundle').literal === true)
      .map(config =>
        readConfig(owner, ESBUILD, { config, bases: [], isWrapped: false }, () => readBundler(owner, ESBUILD, config)),
      )
  })
}

function viteRows(config: Value, owner: Package): Row[] {
  const tables = [config.get('test', 'alias'), config.get('resolve', 'alias')]
  // A spread that hides one table hides the other too, and is worth one mention.
  const distinct = tables.every(table => table.isUnknown) ? tables.slice(1) : tables
  return distinct.flatMap(table => rollupRows(table, viteTargets(config.get('root'), owner)))
}

/** In Vite, `/src` is a folder of the root. */
export function viteTargets(option: Value, { folder, workspace }: Package): TargetReader {
  const root = resolveFrom(folder, option.text ?? '.')
  return (text, importer) => {
    const startsAtRoot =
      text[0] === '/' && !contains(root, text) && workspace.disk.isFolder(join(root, text.split('/')[1]))
    return startsAtRoot ? join(root, text) : absoluteOnly(text, importer)
  }
}

function readBundler(owner: Package, tool: Bundler, config: Value): Reading {
  const { document } = config
  const resolve = config.get('resolve')
  const plugins = flatItems(config.get('plugins'))
  const candidates = [...plugins, ...flatItems(resolve.get('plugins'))]
  const oldPlugins = [...candidates.map(plugin => readOldPlugin(owner, plugin)), readOwnOption(owner, resolve)].filter(
    plugin => plugin !== undefined,
  )
  const isWired = plugins.some(plugin => isOurs(moduleOf(plugin)))
  const entry = `${NAME}/${tool.entry}`
  // Such a plugin is then added under a condition, or by other code.
  const isAddedElsewhere = [entry, ...OLD_PLUGINS].some(
    module => names(document, [module]) && !isListedIn(document, module),
  )
  const append = appenderFor(config, 'plugins', 'first')
  // @rollup/plugin-alias may stay for a stub or a swap, and must then be asked first.
  const aliasPlugin = plugins.findLast(plugin => moduleOf(plugin) === OLD_PLUGINS[0])
  const add = aliasPlugin ? (item: string) => aliasPlugin.addAfter(item) : append
  return {
    rows: [...tool.rowsOf(config, owner), ...oldPlugins.flatMap(plugin => plugin.rows)],
    builtIn: tool.readsTsconfig ? [tsconfigRow(tool.name, config.place)] : moduleFolders(owner, resolve.get('modules')),
    oldPlugins,
    isWired,
    wire: append && (() => add!(`${document.editor.import(entry, 'default')}()`)),
    cause: isAddedElsewhere ? 'unreadable' : undefined,
    yieldsToImporter: true,
    hasOwnExtensions: resolve.get('extensions').isArray,
  }
}

/** Whether some list in the file has a plugin from this module as a plain item. */
const isListedIn = (document: Document, module: string): boolean =>
  document.script.nodes.some(
    node =>
      node.type === 'ArrayExpression' && new Value(document, node).items().some(item => moduleOf(item) === module),
  )

/** webpack's `resolve.modules` */
function moduleFolders({ folder }: Package, modules: Value): Row[] {
  const names = modules.items().flatMap(item => item.text ?? [])
  const folders = names.filter(name => !name.endsWith('node_modules')).map(name => resolveFrom(folder, name))
  return [foldersRow('resolve.modules', modules.place, folders)]
}
