import type { Node } from 'oxc-parser'
import type { Path } from '../../../common/paths.ts'
import type { Package } from '../package.ts'
import type { Row, Setup } from '../setup.ts'
import type { Document } from '../syntax/value.ts'
import type { Reading, Tool } from './common.ts'
import { NAME } from '../../../common/errors.ts'
import { join } from '../../../common/paths.ts'
import { opaqueRow, tsconfigRow } from '../rows.ts'
import { configsIn, exportOf } from '../syntax/exported.ts'
import { nameOf } from '../syntax/script.ts'
import { Value } from '../syntax/value.ts'
import { rollupRows } from './alias-tables.ts'
import { appenderFor, byHand, flatItems, names, readConfig, readFile, SCRIPT_ENDING } from './common.ts'
import { viteTargets } from './known-bundlers.ts'
import { readOldPlugin } from './old-plugins.ts'
import { neededVersion } from './versions.ts'

const NEXT: Tool = { name: 'Next.js', line: `withAliases(config), from '${NAME}/next'` }
const METRO: Tool = { name: 'Metro', line: `withAliases(config), from '${NAME}/metro'` }
const NUXT: Tool = { name: 'Nuxt', line: `modules: ['${NAME}/nuxt']`, needs: ['nuxt', 'Nuxt'], isNamed: true }
const ASTRO: Tool = {
  name: 'Astro',
  line: `import aliases from '${NAME}/astro', and integrations: [aliases()]`,
  needs: ['vite', 'Vite'],
}
const STORYBOOK: Tool = {
  name: 'Storybook',
  line: `addons: ['${NAME}/storybook']`,
  needs: ['storybook', 'Storybook'],
  isNamed: true,
}
const POSTCSS: Tool = { name: 'PostCSS', line: `'${NAME}/postcss', as the first plugin`, needs: ['postcss', 'PostCSS'] }

const NEXT_CONFIG = /^next\.config\./
/** `next build --webpack`, but not `next build site`, whose config is in that folder. */
const PLAIN_NEXT_COMMAND = /^next(?:\s+(?:dev|build))?\s*(?:$|\s-)/
/** The settings in which these frameworks take their own aliases. */
const ALIAS_SETTINGS = ['alias', 'resolveAlias', 'extraNodeModules']
/** Tools that use one of our bundler plugins, each with the setting that adds it. */
const RECIPES = {
  'craco.config': ['craco', 'webpack: { plugins: { add: [aliases()] } }', 'webpack'],
  'electron.vite.config': ['electron-vite', 'plugins: [aliases()] in each part', 'vite'],
  'tsdown.config': ['tsdown', 'plugins: [aliases()]', 'rolldown'],
  'tsup.config': ['tsup', 'esbuildPlugins: [aliases()]', 'esbuild'],
  'vue.config': ['Vue CLI', 'configureWebpack: { plugins: [aliases()] }', 'webpack'],
}

export function readFrameworks(owner: Package): Setup[] {
  const named = (stem: string): Path[] =>
    owner.filesNamed(new RegExp(`^${stem.replaceAll('.', '\\.')}${SCRIPT_ENDING}`))
  const readAll = (tool: Tool, stem: string, read: (config: Value) => Reading): Setup[] =>
    named(stem).flatMap(path => readFile(owner, tool, path, read))
  const runsNext = owner.linesOf('next').some(command => PLAIN_NEXT_COMMAND.test(command))
  const nextConfigs = named('next.config').map(path => owner.open(path) ?? path)
  if (runsNext && !owner.findsConfig(NEXT_CONFIG))
    nextConfigs.push(owner.draft('next.config.mjs', 'export default {}\n'))
  return [
    ...nextConfigs.map(config => readWrapped(owner, NEXT, 'next', config)),
    ...named('metro.config').map(path => readWrapped(owner, METRO, 'metro', owner.open(path) ?? path)),
    ...readAll(NUXT, 'nuxt.config', config => readListed(config, 'modules', 'nuxt')),
    ...readAll(STORYBOOK, '.storybook/main', config => readListed(config, 'addons', 'storybook')),
    ...readAll(ASTRO, 'astro.config', config => readAstro(owner, config)),
    ...readPostcss(owner),
    ...Object.entries(RECIPES).flatMap(([stem, recipe]) =>
      named(stem).flatMap(path => readRecipe(owner, recipe, path)),
    ),
  ]
}

function readRecipe(owner: Package, [name, setting, entry]: string[], path: Path): Setup[] {
  const document = owner.open(path)
  if (document && names(document, [`${NAME}/${entry}`])) return []
  const setup = byHand({ name, line: `import aliases from '${NAME}/${entry}', and ${setting}` }, path, 'recipe')
  const needed = entry === 'webpack' ? neededVersion(owner, 'webpack', 'webpack') : undefined
  return [{ ...setup, neededVersion: needed, rows: document ? ownAliases(document) : [] }]
}

/** The aliases that a framework's config sets. They come before ours, and are only reported. */
function ownAliases(document: Document): Row[] {
  const isSetting = (key: Node, isComputed: boolean): boolean => ALIAS_SETTINGS.includes(nameOf(key, isComputed) ?? '')
  const first = document.script.nodes.find(node => {
    if (node.type === 'MemberExpression') return isSetting(node.property, node.computed)
    return node.type === 'Property' && isSetting(node.key, node.computed)
  })
  return first ? [{ ...opaqueRow(new Value(document, first)), cause: 'framework' }] : []
}

/** A row for a framework that applies the app's tsconfig to every file. */
function appTsconfig({ folder, files }: Package, config: Value): Row[] {
  const path = ['tsconfig.json', 'jsconfig.json'].map(name => join(folder, name)).find(file => files.includes(file))
  return [tsconfigRow('tsconfig', config.place, path ?? join(folder, 'jsconfig.json'))]
}

/** Reads a config that we wrap in `withAliases`. That takes an object, a promise or a function, so any export fits. */
function readWrapped(owner: Package, tool: Tool, entry: string, document: Document | Path): Setup {
  if (typeof document === 'string') return byHand(tool, document)
  const { editor } = document
  const config = exportOf(document)
  const module = `${NAME}/${entry}`
  const canWrap =
    config.written && !config.isUnknown && !config.isReachedInto && config.written.type !== 'FunctionDeclaration'
  return readConfig(owner, tool, { config, bases: [], isWrapped: false }, () => ({
    rows: ownAliases(document),
    builtIn: tool === NEXT || owner.fieldOf('expo') ? appTsconfig(owner, config) : [],
    isWired: names(document, [module]),
    wire: canWrap ? () => editor.wrap(config.written!, editor.import(module, 'withAliases')) : undefined,
  }))
}

function readListed(config: Value, key: string, entry: string): Reading {
  const { document } = config
  const module = `${NAME}/${entry}`
  const append = appenderFor(config, key, 'last')
  return {
    rows: ownAliases(document),
    isWired: names(document, [module]),
    wire: append && (() => append(document.editor.quote(module))),
  }
}

function readAstro(owner: Package, config: Value): Reading {
  const { document } = config
  const module = `${NAME}/astro`
  const vite = config.get('vite')
  const oldPlugins = flatItems(vite.get('plugins')).flatMap(plugin => readOldPlugin(owner, plugin) ?? [])
  const append = appenderFor(config, 'integrations', 'last')
  return {
    rows: [
      ...rollupRows(vite.get('resolve', 'alias'), viteTargets(config.get('root'), owner)),
      ...oldPlugins.flatMap(plugin => plugin.rows),
    ],
    builtIn: appTsconfig(owner, config),
    oldPlugins,
    yieldsToImporter: true,
    isWired: names(document, [module, `${NAME}/vite`]),
    wire: append && (() => append(`${document.editor.import(module, 'default')}()`)),
  }
}

/** `postcss.config.mjs`, `.postcssrc`, `.postcssrc.json` */
const POSTCSS_CONFIG = /^(?:postcss\.config|\.postcssrc)(?:\.(?:[cm]?[jt]s|json))?$/
/** The plugins that resolve a stylesheet's imports themselves. Without them, the bundler does. */
const READS_IMPORTS = ['@tailwindcss/postcss', 'postcss-import', 'postcss-url']

function readPostcss(owner: Package): Setup[] {
  return owner.filesNamed(POSTCSS_CONFIG).flatMap(path => {
    const document = owner.open(path)
    const isNeeded = document && (names(document, READS_IMPORTS) || owner.commandsOf('postcss').length)
    return isNeeded
      ? configsIn(exportOf(document)).map(exported => readConfig(owner, POSTCSS, exported, readPostcssConfig))
      : []
  })
}

function readPostcssConfig(config: Value): Reading {
  const { document } = config
  const { editor } = document
  const module = `${NAME}/postcss`
  const plugins = config.get('plugins')
  // Next.js takes only names, and postcss-load-config takes no names in a list.
  const takesNames = plugins.items().some(item => (item.isArray ? item.items()[0] : item)?.text !== undefined)
  const item = (): string => {
    if (plugins.isObject) return editor.property(module, '{}')
    return takesNames ? editor.quote(module) : `${editor.import(module, 'default')}()`
  }
  return {
    rows: [],
    isWired: names(document, [module]),
    wire: plugins.canGrow ? () => plugins.add(item(), 'first') : undefined,
    rewrites: 'stylesheets',
  }
}
