/**
 * An entry of the `alias` option in its list form. `$1` in `replacement` is a group of the expression.
 *
 * @example
 * aliases({ alias: [{ find: /^icon-(\w+)$/, replacement: './src/icons/$1.svg' }] })
 */
export interface AliasEntry {
  find: string | RegExp
  replacement: string
}

/**
 * An import map, as in the HTML standard.
 *
 * @example
 * aliases({ importMap: { imports: { 'ui/': './src/ui/' } } })
 */
export interface ImportMap {
  imports?: Record<string, string | null>
  scopes?: Record<string, Record<string, string | null>>
  integrity?: Record<string, string>
}

/** A folder, a file or a glob, relative to the root. In code, also a regular expression for the absolute path. */
export type FilePattern = string | RegExp

/**
 * Which sources outside the root are compiled, and with which Babel config.
 *
 * @example
 * aliases({ transpile: { exclude: ['../legacy'], babel: false } })
 */
export interface TranspileOptions {
  /**
   * More files to compile, even inside `node_modules`.
   *
   * @example
   * aliases({ transpile: { include: ['node_modules/raw-ui'] } })
   */
  include?: FilePattern | readonly FilePattern[]
  /**
   * Files that this stage never compiles.
   *
   * @example
   * aliases({ transpile: { exclude: ['../legacy'] } })
   */
  exclude?: FilePattern | readonly FilePattern[]
  /**
   * `true` for the app's Babel config even if it looks like Jest's, `false` for none, or options to apply over it.
   *
   * @example
   * aliases({ transpile: { babel: { plugins: ['babel-plugin-macros'] } } })
   */
  babel?: boolean | Record<string, unknown>
}

/**
 * The options of every entry point. You can also write them once, under the key `unplugin-aliases` in package.json.
 *
 * @example
 * aliases({ alias: { ui: './src/ui' } })
 */
export interface Options {
  /**
   * The app's folder. Default: the host's root, else the working directory.
   *
   * @example
   * aliases({ root: 'apps/web' })
   */
  root?: string
  /**
   * The configs to read, or `false` for none. Default: found per importer, as in an editor.
   *
   * @example
   * aliases({ tsconfig: 'tsconfig.build.json' })
   */
  tsconfig?: string | readonly string[] | false
  /**
   * More aliases. A target that starts with `.` or `/` is a path. Any other is a package, looked up from the root.
   *
   * @example
   * aliases({ alias: { ui: './src/ui', react: 'preact/compat' } })
   */
  alias?: Record<string, string | readonly string[]> | readonly AliasEntry[]
  /**
   * An import map, or the path of a JSON or HTML file that holds one.
   *
   * @example
   * aliases({ importMap: 'index.html' })
   */
  importMap?: string | ImportMap
  /**
   * Makes `<package name>/x` mean `<package folder>/x`, for the app and each workspace package it links.
   *
   * @example
   * aliases({ selfName: true }) // In the package "shop": import cart from 'shop/src/cart'
   */
  selfName?: boolean
  /**
   * The extensions to try on a target that is not a file as written. Default: the host's list, then TypeScript's.
   *
   * @example
   * aliases({ extensions: ['.web.tsx', '.tsx', '.ts'] })
   */
  extensions?: readonly string[]
  /**
   * More conditions, added to the host's and to `customConditions`.
   *
   * @example
   * aliases({ conditions: ['development'] })
   */
  conditions?: readonly string[]
  /**
   * Compiles sources outside the root with the app's Babel config. Default: `true`.
   *
   * @example
   * aliases({ transpile: false })
   */
  transpile?: boolean | TranspileOptions
}
