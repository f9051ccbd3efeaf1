// ESLint resolves imports only through eslint-plugin-import or eslint-plugin-import-x, so only their users get our
// resolver.
import type { Package } from '../package.ts'
import type { OldPlugin, Row, Setup } from '../setup.ts'
import type { Document } from '../syntax/value.ts'
import type { Tool } from './common.ts'
import { NAME } from '../../../common/errors.ts'
import { hasScriptExtension } from '../../../common/scripts.ts'
import { readText } from '../../../project/sources.ts'
import { objectRows, opaqueRow, patternMatcher, prefixMatcher, relativeTo, tableRow, tsconfigRow } from '../rows.ts'
import { exportOf } from '../syntax/exported.ts'
import { nameOf } from '../syntax/script.ts'
import { Value } from '../syntax/value.ts'
import { byHand, names } from './common.ts'

const ENTRY = `${NAME}/eslint`
const ESLINT: Tool = { name: 'ESLint', line: `settings: { 'import/resolver': '${ENTRY}' }` }

/** `eslint.config.mjs`, `.eslintrc`, `.eslintrc.yml` */
const CONFIG_NAME = /^(?:eslint\.config\.[cm]?[jt]s|\.eslintrc(?:\.(?:c?js|json|ya?ml))?)$/
/** `import/resolver`, `import-x/resolver-next` */
const SETTING = /^import(?:-x)?\/resolver(?:-next)?$/
/** `eslint-plugin-import`, `plugin:import/recommended`, `import/no-unresolved`, `airbnb-base` */
const USES_PLUGIN = /eslint-plugin-import(?:-x)?["']|plugin:import|import(?:-x)?\/(?:resolver|no-unresolved)|airbnb/
/** The `typescript` preset of eslint-plugin-import-x asks for that resolver by itself. */
const ASKS_FOR_TYPESCRIPT = /eslint-import-resolver-typescript|import-x\/typescript|[cC]onfigs\.typescript|config-next/
/** The resolvers that read another tool's config, with that tool. They stay. */
const FOLLOWERS = { webpack: 'webpack', vite: 'Vite', jest: 'Jest', 'babel-module': 'Babel' }

type Reading = Pick<Setup, 'rows' | 'oldPlugins' | 'wire'>

export function readEslint(owner: Package): Setup[] {
  const follows = Object.entries(FOLLOWERS).flatMap(([name, tool]) =>
    owner.fieldOf(`eslint-import-resolver-${name}`) ? tool : [],
  )
  const paths = [...owner.filesNamed(CONFIG_NAME), ...(owner.manifest.eslintConfig ? [owner.manifestPath] : [])]
  return paths.flatMap(path => {
    const isManifest = path === owner.manifestPath
    const text = isManifest ? JSON.stringify(owner.manifest.eslintConfig) : (readText(path)?.text ?? '')
    const isWired = text.includes(ENTRY)
    if (!isWired && !USES_PLUGIN.test(text) && !follows.length) return []
    const document = /\.ya?ml$/.test(path) ? undefined : owner.open(path)
    const readings = document ? readDocument(owner, document) : [{ rows: [] }]
    return readings.map(reading => ({
      ...byHand(ESLINT, path),
      ...reading,
      isWired,
      cause: reading.wire || isWired ? undefined : 'unreadable',
      follows,
      lacksImports: true,
      // A shared config may set a resolver.
      hasUnknownResolver: !reading.rows.length,
      readsTypes: true,
      hasOwnExtensions: true,
    }))
  })
}

/** Finds the resolver setting anywhere in the file, since flat configs pass through many helpers. */
function readDocument(owner: Package, document: Document): Reading[] {
  const readings = document.script.nodes.flatMap(node => {
    const key = node.type === 'Property' ? nameOf(node.key, node.computed) : undefined
    if (key === undefined || !SETTING.test(key)) return []
    const setting = new Value(document, document.script.parentOf(node)).get(key)
    return [key.endsWith('-next') ? readResolverList(setting) : readResolvers(owner, setting)]
  })
  return readings.length ? readings : [{ rows: [], wire: adderOfSetting(owner, document) }]
}

function adderOfSetting(owner: Package, document: Document): (() => void) | undefined {
  const { editor, script } = document
  const prefix = script.text.includes('import-x') ? 'import-x' : 'import'
  const setting = editor.property(`${prefix}/resolver`, `{ ${editor.property(ENTRY, '{}')} }`)
  const settings = editor.property('settings', `{ ${setting} }`)
  const exported = exportOf(document)
  const config = script.path === owner.manifestPath ? exported.get('eslintConfig') : exported
  if (config.isObject) {
    const existing = config.get('settings')
    if (existing.isAbsent) return () => config.add(settings)
    return existing.isObject ? () => existing.add(setting) : undefined
  }
  // `defineConfig(…)` and `tseslint.config(…)` take any number of configs.
  const takesConfigs = ['defineConfig', 'config'].includes(config.callee?.imported?.name ?? '')
  const list =
    takesConfigs && config.arguments.length === 1 && config.arguments[0].isArray ? config.arguments[0] : config
  return list.canGrow || takesConfigs ? () => list.add(`{ ${settings} }`) : undefined
}

/** `import-x/resolver-next: [createTypeScriptImportResolver()]` */
function readResolverList(list: Value): Reading {
  const { editor } = list.document
  const oldPlugins = list
    .items()
    .filter(item => item.callee?.imported?.module === 'eslint-import-resolver-typescript')
    .map(item => typescriptResolver(item, () => item.remove()))
  const wire = (): void => list.add(`${editor.import(ENTRY, 'createImportResolver')}()`)
  return { rows: oldPlugins.flatMap(plugin => plugin.rows), oldPlugins, wire: list.isArray ? wire : undefined }
}

/** Reads `import/resolver`, which is one name or an object of names and their options. */
function readResolvers(owner: Package, setting: Value): Reading {
  const { document } = setting
  const { editor } = document
  if (setting.text !== undefined) {
    if (names(document, [ENTRY])) return { rows: [] }
    const isReplaced = setting.text === 'typescript'
    const both = `{ ${setting.source}: {}, ${editor.property(ENTRY, '{}')} }`
    const oldPlugins = isReplaced ? [{ ...typescriptResolver(setting, () => {}), competes: true }] : []
    const wire = (): void => editor.replace(setting.written!, isReplaced ? editor.quote(ENTRY) : both)
    return { rows: oldPlugins.flatMap(plugin => plugin.rows), oldPlugins, wire: setting.literal ? wire : undefined }
  }
  const oldPlugins = setting.entries().flatMap(({ key = '', value }): OldPlugin[] => {
    const name = key.replace('eslint-import-resolver-', '')
    const remove = (): void => value.remove()
    if (name === 'typescript') return [typescriptResolver(value, remove)]
    if (name !== 'alias' && name !== 'custom-alias') return []
    const rows = name === 'alias' ? pairRows(owner, value.isArray ? value : value.get('map')) : customRows(owner, value)
    return [{ package: `eslint-import-resolver-${name}`, rows: [...rows, ...extensionRows(value)], remove }]
  })
  const wire = (): void => setting.add(editor.property(ENTRY, '{}'))
  return { rows: oldPlugins.flatMap(plugin => plugin.rows), oldPlugins, wire: setting.isObject ? wire : undefined }
}

const typescriptResolver = (value: Value, remove: () => void): OldPlugin => ({
  package: 'eslint-import-resolver-typescript',
  trace: ASKS_FOR_TYPESCRIPT,
  rows: [tsconfigRow('eslint-import-resolver-typescript', value.place), ...extensionRows(value.arguments[0] ?? value)],
  remove,
})

/** Keeps a resolver that completes more extensions than ours, such as `.vue`. */
function extensionRows(options: Value): Row[] {
  const extensions = options.isObject ? options.get('extensions') : undefined
  const isKnown = (extension: string): boolean =>
    hasScriptExtension(extension) || ['.json', '.node'].includes(extension)
  if (!extensions || extensions.isAbsent || extensions.texts?.every(isKnown)) return []
  return [{ key: 'extensions', place: extensions.place, patterns: [], rewrite: () => undefined, cause: 'options' }]
}

/** eslint-import-resolver-alias: `[['@', './src'], ['^config$', './config.js']]` */
function pairRows({ folder }: Package, map: Value): Row[] {
  return map.items().map(pair => {
    const [name, target] = pair.items()
    const key = name?.text
    if (key === undefined || !target) return opaqueRow(pair)
    const exact = /^\^?(.*)\$$/.exec(key)?.[1]
    return tableRow(exact ? patternMatcher(exact, key) : prefixMatcher(key), target, relativeTo(folder), pair)
  })
}

/** eslint-import-resolver-custom-alias: `{ alias: { '@': './src' } }` */
function customRows({ folder }: Package, options: Value): Row[] {
  if (!options.get('packages').isAbsent) return [opaqueRow(options)]
  return objectRows(options.get('alias'), (key, target) => tableRow(prefixMatcher(key), target, relativeTo(folder)))
}
