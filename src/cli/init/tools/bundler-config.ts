// Reads one config object of a bundler: its aliases, its plugins, and the place for ours.
import type { Package } from '../package.ts'
import type { Row } from '../setup.ts'
import type { Document } from '../syntax/value.ts'
import type { Reading } from './common.ts'
import type { Bundler } from './known-bundlers.ts'
import { NAME } from '../../../common/errors.ts'
import { resolveFrom } from '../../../common/paths.ts'
import { foldersRow } from '../rows.ts'
import { Value } from '../syntax/value.ts'
import { appenderFor, flatItems, isOurs, moduleOf, names } from './common.ts'
import { ESBUILD, RSBUILD } from './known-bundlers.ts'
import { ALIAS_PLUGIN, OLD_PLUGINS, readOldPlugin, readOwnOption } from './old-plugins.ts'
import { findOwnResolvers } from './own-resolvers.ts'

/** `enforce: 'pre'`, `order: 'pre'` */
const RUNS_EARLY = /["'`]pre["'`]/
/** Plugins that may resolve aliases: `vite-aliases`, `@rollup/plugin-typescript`, `@sveltejs/kit/vite`. */
const MAY_RESOLVE = /alias|paths|typescript|sveltejs\/kit|laravel|ruby|^@nx\//

export function readBundler(owner: Package, tool: Bundler, config: Value): Reading {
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
