export interface AliasEntry {
  find: string | RegExp
  replacement: string
}

export interface ImportMap {
  imports?: Record<string, string | null>
  scopes?: Record<string, Record<string, string | null>>
  integrity?: Record<string, string>
}

/** A folder, a file or a glob, relative to the root. In code, also a regular expression for the absolute path. */
export type FilePattern = string | RegExp

export interface TranspileOptions {
  /** More files to compile, even inside `node_modules`. */
  include?: FilePattern | readonly FilePattern[]
  /** Files that this stage never compiles. */
  exclude?: FilePattern | readonly FilePattern[]
  /** `true` for the app's Babel config even if it looks like Jest's, `false` for none, or options to apply over it. */
  babel?: boolean | Record<string, unknown>
}

export interface Options {
  /** The app's folder. Default: the host's root, else the working directory. */
  root?: string
  /** The configs to read, or `false` for none. Default: found per importer, as in an editor. */
  tsconfig?: string | readonly string[] | false
  /** More aliases. A target that starts with `.` or `/` is a path. Any other is a package, looked up from the root. */
  alias?: Record<string, string | readonly string[]> | readonly AliasEntry[]
  /** An import map, or the path of a JSON or HTML file that holds one. */
  importMap?: string | ImportMap
  /** Makes `<package name>/x` mean `<package folder>/x`, for the app and each workspace package it links. */
  selfName?: boolean
  /** The extensions to try on a target that is not a file as written. Default: the host's list, then TypeScript's. */
  extensions?: readonly string[]
  /** More conditions, added to the host's and to `customConditions`. */
  conditions?: readonly string[]
  /** Compiles sources outside the root with the app's Babel config. Default: `true`. */
  transpile?: boolean | TranspileOptions
}
