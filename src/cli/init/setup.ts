// What is read from one tool's config.
import type { Place } from '../../common/errors.ts'
import type { Path } from '../../common/paths.ts'
import type { Engine } from '../../core/index.ts'
import { isAbsolute } from '../../common/paths.ts'

/** Why a row stays, or why a tool is not set up. */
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

/** One way in which a tool turns a specifier into something else: an entry of its alias table, or its reading of a tsconfig. */
export interface Row {
  /** As written. */
  key: string
  place: Place
  /** What it matches, as keys of `paths`. None if they cannot say it. */
  patterns: string[]
  /** The targets, if it matches: each a `Path` or the name of a package. */
  rewrite: (specifier: string, importer: Path, engine: Engine) => string[] | undefined
  /** It passes a specifier on unless a target exists. */
  isFallback?: boolean
  /** Its key is not known, so it could match anything. */
  isOpaque?: boolean
  /** It belongs in package.json, which is deployed where a tsconfig may not be. */
  prefersOption?: boolean
  /** Set if it must stay, whatever the other configs say. */
  cause?: Cause
  remove?: () => void
}

/** A plugin that ours replaces. It leaves with the last of its rows. */
export interface OldPlugin {
  /** Nothing for an option of the tool itself. */
  package?: string
  /** Text by which a file may still ask for the package, if not by its name. */
  trace?: RegExp
  rows: Row[]
  /** It reads the same declarations as ours, so the two must not run side by side. */
  competes?: boolean
  remove: () => void
}

export interface Setup {
  tool: string
  place: Place
  /** The line that sets the tool up, for doing it by hand. */
  line: string
  /** In the order that the tool tries them. */
  rows: Row[]
  /** What the tool does by itself, after the rows. */
  builtIn?: Row[]
  oldPlugins?: OldPlugin[]
  /** Whether it has our line already. */
  isWired: boolean
  /** Adds our line. */
  wire?: () => void
  /** Set if our line cannot be added. */
  cause?: Cause
  /** The relative imports of configs that this one is merged into. */
  bases?: string[]
  /** The tools whose rows it follows too. */
  follows?: string[]
  /** It rewrites scripts or stylesheets before other tools see them. */
  rewrites?: 'scripts' | 'stylesheets'
  /** The user's list of extensions, rather than the tool's default, decides between `a.ts` and `a.js`. */
  hasOwnExtensions?: boolean
  /** Our plugin overrules its rows for an importer whose own config has the same key. */
  yieldsToImporter?: boolean
  /** It follows imports of types too. */
  readsTypes?: boolean
}

/** Tells the two kinds of a row's target apart. */
export const isPath = (target: string): target is Path => isAbsolute(target)
