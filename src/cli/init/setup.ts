// What `init` reads from one tool's config.
import type { Place } from '../../common/errors.ts'
import type { Path } from '../../common/paths.ts'
import type { Engine } from '../../core/index.ts'
import { isAbsolute } from '../../common/paths.ts'

/** Why `init` cannot move an alias, or cannot set up a tool. */
export type Cause =
  | 'unreadable'
  | 'beside-unreadable'
  | 'shared'
  | 'merged'
  | 'expression'
  | 'glob'
  | 'relative'
  | 'stub'
  | 'swap'
  | 'for-dependency'
  | 'dead'
  | 'own-resolver'
  | 'outside'
  | 'wrapped'
  | 'conflict'
  | 'differs'
  | 'out-of-reach'
  | 'imported'
  | 'framework'
  | 'recipe'
  | 'options'
  | 'resolver-taken'
  | 'old-version'
  | 'old-resolution'

/** The causes for which an alias rightly stays with its tool, so the user has nothing to do. */
export const BELONGS_TO_TOOL: (Cause | undefined)[] = ['stub', 'swap', 'expression']

/** One way in which a tool turns a specifier into something else: an entry of its alias table, or its reading of a tsconfig. */
export interface Row {
  /** The key as it is written. */
  key: string
  place: Place
  /** What the row matches, as keys of `paths`. Empty if `paths` cannot express that. */
  patterns: string[]
  /** The text that every matching name starts with, if that is known. */
  start?: string
  /** Returns the targets if the row matches. Each is a `Path` or the name of a package. */
  rewrite: (specifier: string, importer: Path, engine: Engine) => string[] | undefined
  /** Whether the row applies only if a target exists. */
  isFallback?: boolean
  /** Whether the key is unknown, so that the row could match anything. */
  isOpaque?: boolean
  /** Whether the alias belongs in package.json, which is deployed where a tsconfig may not be. */
  prefersOption?: boolean
  /** Set if the row must stay, whatever the other configs say. */
  cause?: Cause
  remove?: () => void
}

/** A plugin that ours replaces. It is removed with the last of its rows. */
export interface OldPlugin {
  /** The plugin's package. Undefined for an option of the tool itself. */
  package?: string
  /** Other text by which a file may still use the package, besides its name. */
  trace?: RegExp
  rows: Row[]
  /** Whether it reads the same declarations as our plugin, so that the two must not run together. */
  competes?: boolean
  remove: () => void
}

export interface Setup {
  tool: string
  place: Place
  /** The code that adds our plugin, for the user to copy. */
  line: string
  /** The tool's rows, in the order in which it tries them. */
  rows: Row[]
  /** What the tool does by itself, after the rows. */
  builtIn?: Row[]
  oldPlugins?: OldPlugin[]
  /** Whether the tool already has our plugin. */
  isWired: boolean
  /** Adds our plugin to the config. */
  wire?: () => void
  /** Set if our plugin cannot be added. */
  cause?: Cause
  /** For a tool that is too old, the version that it must have, such as `Jest 29.0`. */
  neededVersion?: string
  /** The code of the project's own resolver plugins that would run after ours, wherever ours is listed. */
  laterResolvers?: string
  /** Whether a preset or a plugin may resolve aliases in ways that `init` cannot see. */
  hasUnknownResolver?: boolean
  /** Whether the tool cannot read "imports" of package.json by itself. */
  lacksImports?: boolean
  /** The relative imports of configs that this one is merged into. */
  bases?: string[]
  /** The other tools whose rows this one follows too. */
  follows?: string[]
  /** Set if the tool rewrites scripts or stylesheets before other tools see them. */
  rewrites?: 'scripts' | 'stylesheets'
  /** Whether the user's list of extensions, not the tool's default, decides between `a.ts` and `a.js`. */
  hasOwnExtensions?: boolean
  /** Whether our plugin overrules the rows for an importer whose own config has the same key. */
  yieldsToImporter?: boolean
  /** Whether the tool follows imports of types too. */
  readsTypes?: boolean
}

/** A table of aliases that `init` shows and compares, and never edits. */
export interface Copy extends Pick<Setup, 'tool' | 'place' | 'rows'> {
  advice: string
}

/** Whether a row's target is a path, and not the name of a package. */
export const isPath = (target: string): target is Path => isAbsolute(target)
