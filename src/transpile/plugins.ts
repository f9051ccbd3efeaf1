// Detects what a loaded Babel config does, by the names of its plugins.
import type * as Babel from '@babel/core'
import type { BabelCore } from './toolchain.ts'

export interface LoadedPlugin {
  key: string
  options: Record<string, unknown>
}

/** Babel's options with every preset expanded into plugins. */
export type LoadedOptions = Omit<Babel.TransformOptions, 'plugins'> & { plugins: LoadedPlugin[] }

/** `loadOptionsAsync` is missing from Babel's published types. */
interface OptionsLoader {
  loadOptionsAsync: (options: Babel.TransformOptions) => Promise<LoadedOptions>
}

const PLUGIN_KINDS = {
  /** `transform-modules-commonjs`, `proposal-dynamic-import` */
  modules: /^(?:transform-modules-|(?:transform|proposal)-dynamic-import$|dynamic-import-node)/,
  /** `transform-typescript`, `syntax-typescript` */
  typeScript: /^(?:transform|syntax)-typescript$/,
  /** `transform-react-jsx`, Solid's `JSX DOM Expressions`; not `syntax-jsx` or `styled-jsx/babel.js` */
  jsx: /^(?!syntax-|.*styled-jsx|transform-react-jsx-s).*jsx[^/\\]{0,200}(?:$|\/development$|[/\\](?:dist|lib|src|index)\b)/i,
  /** `proposal-decorators` */
  decorators: /^(?:proposal|transform)-decorators$/,
  /** `transform-classes`, `transform-private-methods`: they refuse a class that has decorators. */
  classes: /^(?:proposal|transform)-(?:class|private)/,
  /** `transform-flow-strip-types`, `proposal-pipeline-operator`: syntax that only Babel reads. */
  babelOnly: /^(?:transform-flow|proposal-(?:pipeline|do-|function-|export-default|partial|throw))/,
}

export type PluginKind = keyof typeof PLUGIN_KINDS

export const loadOptions = (babel: BabelCore, options: Babel.TransformOptions): Promise<LoadedOptions> =>
  (babel as unknown as OptionsLoader).loadOptionsAsync(options)

export const findPlugin = (plugins: LoadedPlugin[], kind: PluginKind): LoadedPlugin | undefined =>
  plugins.find(plugin => PLUGIN_KINDS[kind].test(plugin.key))

export const withoutPlugins = (plugins: LoadedPlugin[], kind: PluginKind): LoadedPlugin[] =>
  plugins.filter(plugin => !PLUGIN_KINDS[kind].test(plugin.key))

export const stripsTypes = (plugins: LoadedPlugin[]): boolean =>
  plugins.some(({ key }) => key === 'transform-typescript')
