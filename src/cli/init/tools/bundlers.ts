import type { Path } from '../../../common/paths.ts'
import type { Package } from '../package.ts'
import type { TargetReader } from '../rows.ts'
import type { Row, Setup } from '../setup.ts'
import type { Document, Entry } from '../syntax/value.ts'
import type { Reading, Tool } from './common.ts'
import { NAME } from '../../../common/errors.ts'
import { contains, join, resolveFrom, toPath } from '../../../common/paths.ts'
import { readText } from '../../../project/sources.ts'
import { importedFile } from '../outcome.ts'
import { absoluteOnly, foldersRow, relativeTo, tsconfigRow } from '../rows.ts'
import { importedAs } from '../syntax/bindings.ts'
import { configsIn, exportOf } from '../syntax/exported.ts'
import { Value } from '../syntax/value.ts'
import { rollupRows, webpackRows } from './alias-tables.ts'
import {
  appenderFor,
  findConfigs,
  flatItems,
  isOurs,
  moduleOf,
  names,
  readConfig,
  readFile,
  SCRIPT_ENDING,
} from './common.ts'
import { ALIAS_PLUGIN, OLD_PLUGINS, readOldPlugin, readOwnOption } from './old-plugins.ts'
import { findOwnResolvers } from './own-resolvers.ts'

interface Bundler extends Tool {
  entry: string
  /** The commands that read this bundler's config. */
  programs: string[]
  rowsOf: (config: Value, owner: Package) => Row[]
  /** The rows for the bundler's own reading of a tsconfig. */
  builtInOf?: (config: Value, owner: Package) => Row[]
}

const bundler = (name: string, entry: string, rest: Omit<Bundler, 'name' | 'entry' | 'line'>): Bundler => ({
  name,
  entry,
  line: `import aliases from '${NAME}/${entry}', and plugins: [aliases()]`,
  ...rest,
})

const resolveAlias = (config: Value): Row[] => webpackRows(config.get('resolve', 'alias'), absoluteOnly)

const eachTsconfig = (config: Value): Row[] => [tsconfigRow('tsconfig', config.place)]

const RSBUILD = bundler('Rsbuild', 'rsbuild', {
  programs: ['rsbuild'],
  needs: ['@rsbuild/core', 'Rspack'],
  rowsOf: (config, { folder }) =>
    ['resolve', 'source'].flatMap(key => webpackRows(config.get(key, 'alias'), relativeTo(folder))),
  builtInOf(config, { folder }) {
    const path = resolveFrom(folder, config.get('source', 'tsconfigPath').text ?? 'tsconfig.json')
    return [tsconfigRow('tsconfig', config.place, path), ...eachTsconfig(config)]
  },
})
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
  RSBUILD,
  bundler('Rollup', 'rollup', { programs: ['rollup'], needs: ['rollup', 'Rollup'], rowsOf: () => [] }),
  bundler('Rolldown', 'rolldown', {
    programs: ['rolldown'],
    needs: ['rolldown', 'Rolldown'],
    rowsOf: resolveAlias,
    builtInOf: eachTsconfig,
  }),
]
const ESBUILD = bundler('esbuild', 'esbuild', {
  programs: [],
  needs: ['esbuild', 'esbuild'],
  rowsOf: (config, { folder }) => webpackRows(config.get('alias'), relativeTo(folder)),
  builtInOf: eachTsconfig,
})

/** The keys of a bundler's config. A file such as `webpack.paths.js` has none of them. */
const CONFIG_KEYS = ['entry', 'input', 'output', 'mode', 'module', 'resolve', 'plugins', 'build', 'test', 'server']
/** `enforce: 'pre'`, `order: 'pre'` */
const RUNS_EARLY = /["'`]pre["'`]/
/** Plugins that may resolve aliases: `vite-aliases`, `@rollup/plugin-typescript`, `@sveltejs/kit/vite`. */
const MAY_RESOLVE = /alias|paths|typescript|sveltejs\/kit|laravel|ruby|^@nx\//
/** `build.mjs`, `scripts/bundle.js` */
const BUILD_SCRIPT = new RegExp(`^(?:(?:scripts|build|config|tools)/)?[^/]+${SCRIPT_ENDING}`)
/** `vite.config.ts`, `vitest.workspace.json` */
const VITE_CONFIG = /^vite(?:st)?\.(?:config|workspace)\./
/** `vite -c other.js`, `vite build client`: the config is not the one in the package's folder. */
const POINTS_ELSEWHERE = /\s(?:-c|--config|-r|--root)\b|^vite\s+(?:\w+\s+)?(?!build|dev|serve|preview)[\w.]/

export function readBundlers(owner: Package): Setup[] {
  const setups: Setup[] = []
  for (const tool of BUNDLERS) {
    const paths = new Set(configsOf(owner, tool))
    // The loop also visits the bases that it adds.
    for (const path of paths) {
      // Vitest may be pointed at Vite's config.
      if (setups.some(({ place }) => place.file === path)) continue
      for (const setup of readPath(owner, tool, path)) {
        const bases = basesOf(owner, setup)
        const own = bases.filter(base => owner.files.includes(base) && looksLikeConfig(owner.open(base)))
        for (const base of own) paths.add(base)
        setups.push(
          withFixedBases(
            owner,
            tool,
            setup,
            bases.filter(base => !paths.has(base)),
          ),
        )
      }
    }
  }
  const viteCommands = ['vite', 'vitest'].flatMap(program => owner.linesOf(program))
  const runsPlainVite = viteCommands.some(command => !POINTS_ELSEWHERE.test(command))
  if (runsPlainVite && !owner.findsConfig(VITE_CONFIG))
    setups.push(readObject(owner, VITE, exportOf(owner.draft('vite.config.mjs', 'export default {}\n'))))
  return [...setups, ...readEsbuild(owner)]
}

const readPath = (owner: Package, tool: Bundler, path: Path): Setup[] =>
  readFile(owner, tool, path, config => readBundler(owner, tool, config))

const basesOf = ({ engine }: Package, { bases = [], place }: Setup): Path[] =>
  bases.flatMap(specifier => importedFile(engine, specifier, place.file) ?? [])

/** Adds what a config gets from bases that `init` does not edit, such as one that several packages share. */
function withFixedBases(owner: Package, tool: Bundler, setup: Setup, files: Path[]): Setup {
  const paths = new Set(files)
  const bases: Setup[] = []
  for (const path of paths) {
    const read = readPath(owner, tool, path)
    bases.push(...read)
    for (const base of read.flatMap(one => basesOf(owner, one))) paths.add(base)
  }
  const rows = bases.flatMap(base => base.rows)
  for (const row of rows) row.cause ??= 'outside'
  const isWired = setup.isWired || bases.some(base => base.isWired)
  return {
    ...setup,
    rows: [...rows, ...setup.rows],
    oldPlugins: [...bases, setup].flatMap(one => one.oldPlugins ?? []),
    isWired,
    cause: isWired ? undefined : setup.cause,
  }
}

function readObject(owner: Package, tool: Bundler, config: Value): Setup {
  return readConfig(owner, tool, { config, bases: [], isWrapped: false }, () => readBundler(owner, tool, config))
}

function configsOf(owner: Package, { programs }: Bundler): Path[] {
  const [program] = programs
  // `webpack.config.js`, `config/webpack.prod.js`
  const name = new RegExp(`^(?:(?:configs?|build|${program})/)?${program}\\.[\\w.-]+${SCRIPT_ENDING}`)
  const hasUsualName = (path: Path): boolean => owner.nameOf(path).includes(`${program}.config.`)
  return findConfigs(owner, name, programs).filter(path => hasUsualName(path) || looksLikeConfig(owner.open(path)))
}

function looksLikeConfig(document: Document | undefined): boolean {
  // `build: 'dist'` is not a setting, but a path for another config to use.
  const isSetting = ({ key = '', value }: Entry): boolean =>
    key === 'mode' || (CONFIG_KEYS.includes(key) && value.text === undefined)
  const exported = document ? configsIn(exportOf(document)) : []
  return exported.some(({ config, bases }) => bases.length > 0 || config.entries().some(isSetting))
}

/** Reads esbuild's options. It has no config file: a script passes them to `build` or `context`. */
function readEsbuild(owner: Package): Setup[] {
  if (!owner.fieldOf('esbuild')) return []
  const namesEsbuild = (path: Path): boolean => Boolean(readText(path)?.text.includes('esbuild'))
  const scripts = owner.filesNamed(BUILD_SCRIPT).filter(namesEsbuild)
  const builds = scripts.flatMap(path => owner.open(path) ?? []).flatMap(esbuildOptionsIn)
  return builds
    .filter(options => options.get('bundle').literal === true)
    .map(options => readObject(owner, ESBUILD, options))
}

function esbuildOptionsIn(document: Document): Value[] {
  return document.script.nodes.flatMap(node => {
    const callee = node.type === 'CallExpression' ? importedAs(document.script, node.callee) : undefined
    const isBuild = callee?.module === 'esbuild' && ['build', 'context'].includes(callee.name)
    return isBuild ? new Value(document, node).arguments.slice(0, 1) : []
  })
}

function viteRows(config: Value, owner: Package): Row[] {
  const tables = [config.get('test', 'alias'), config.get('resolve', 'alias')]
  // If a spread hides both tables, it is reported once.
  const distinct = tables.every(table => table.isUnknown) ? tables.slice(1) : tables
  return distinct.flatMap(table => rollupRows(table, viteTargets(config.get('root'), owner)))
}

/** Reads Vite's targets, where `/src` is a folder of the root. */
export function viteTargets(option: Value, { folder, workspace }: Package): TargetReader {
  const root = resolveFrom(folder, option.text ?? '.')
  return (text, importer) => {
    const startsAtRoot =
      text[0] === '/' && !contains(root, toPath(text)) && workspace.disk.isFolder(join(root, text.split('/')[1]))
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
  const isWired =
    plugins.some(plugin => isOurs(moduleOf(plugin))) || (tool === RSBUILD && names(document, [`${NAME}/rspack`]))
  const entry = `${NAME}/${tool.entry}`
  // A plugin that is imported but not listed is added under a condition, or by other code.
  const isAddedElsewhere = [entry, ...OLD_PLUGINS].some(
    module => names(document, [module]) && !isListedIn(document, module),
  )
  // In esbuild only one plugin can load a file, so ours must not come before the others.
  const append = appenderFor(config, 'plugins', tool === ESBUILD ? 'last' : 'first')
  // @rollup/plugin-alias may stay for a stub or a swapped package, and must then come first.
  const aliasPlugin = plugins.findLast(plugin => moduleOf(plugin) === ALIAS_PLUGIN)
  const list = config.get('plugins')
  const resolvers = tool === ESBUILD ? [] : findOwnResolvers(owner, list)
  const last = resolvers.at(-1)?.member
  const add = (item: string): void => {
    if (last && last.end > (aliasPlugin?.written?.end ?? 0)) document.editor.add(list.node!, item, last)
    else if (aliasPlugin) aliasPlugin.addAfter(item)
    else append!(item)
  }
  const hasHiddenResolver =
    !resolvers.length && plugins.some(plugin => plugin.isUnknown) && document.script.text.includes('resolveId')
  const later = tool.entry === 'vite' ? resolvers.filter(({ code }) => !RUNS_EARLY.test(code)) : []
  const mayResolve = (plugin: Value): boolean => plugin.isUnknown || MAY_RESOLVE.test(moduleOf(plugin) ?? '')
  return {
    rows: [...tool.rowsOf(config, owner), ...oldPlugins.flatMap(plugin => plugin.rows)],
    builtIn: tool.builtInOf?.(config, owner) ?? moduleFolders(owner, resolve.get('modules')),
    oldPlugins,
    isWired,
    wire: append && (() => add(`${document.editor.import(entry, 'default')}()`)),
    cause: isAddedElsewhere || hasHiddenResolver ? 'unreadable' : undefined,
    laterResolvers: later.map(({ code }) => code).join('\n'),
    hasUnknownResolver: isAddedElsewhere || resolvers.length > 0 || (!oldPlugins.length && candidates.some(mayResolve)),
    lacksImports: tool.entry === 'rollup' && !document.script.text.includes('node-resolve'),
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
  return [foldersRow('resolve.modules', modules.place, () => folders)]
}
