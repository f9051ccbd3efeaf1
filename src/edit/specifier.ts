import type { RequestType } from '../core/index.ts'

type SpecifierKind =
  /** `import … from`, `export … from` and `import 'x'`. */
  | 'import'
  /** `import('x')` and `import.meta.resolve('x')`. */
  | 'dynamic'
  /** `require('x')`, `require.resolve('x')` and `import x = require('x')`. */
  | 'require'
  /** The module calls of `jest` and `vi`. */
  | 'mock'
  /** `import type`, `export type` and `import('x')` as a type. */
  | 'type'
  /** A type import in a JSDoc comment. */
  | 'jsdoc'
  /** `declare module 'x'` in a module, which adds to the module of that name. */
  | 'augmentation'
  /** `declare module 'x'` in a script, which makes the name exist. */
  | 'ambient'
  /** The fixed start of a computed name: `import(`x/${name}`)`, `require('x/' + name)`. */
  | 'prefix'
  /**
   * A glob, folder or asset that a bundler looks up by its own rules: `import.meta.glob`, `require.context`, `new
   * URL('x', import.meta.url)`.
   */
  | 'path'

export interface Specifier {
  /** The module's name, with escapes decoded. */
  text: string
  /** The span between the quotes, in UTF-16 units. */
  start: number
  end: number
  kind: SpecifierKind
  /**
   * Whether `text` is only the fixed start of a computed name: always for the kind `prefix`, and sometimes for `path`.
   */
  isPrefix?: boolean
  /** The fixed end of a computed name, if it has one. */
  ending?: string
  /** Whether the module is loaded under the condition `require`, not `import`. */
  isRequire: boolean
  /** Whether the module may be missing: a virtual mock, a load inside `try`, or `import().catch()`. */
  isOptional: boolean
  /** Set if only Node follows the name, and no bundler: `require.resolve`, or a `require` from `createRequire`. */
  takenBy?: 'runtime'
}

/** `sass` is the indented syntax. */
export type StyleLanguage = 'css' | 'scss' | 'sass' | 'less'

export type StyleSpecifierKind =
  /** `@import`, `@use`, `@forward`, `meta.load-css()` and Tailwind's `@reference`. */
  | 'import'
  /** `url()`, a string in `image-set()`, and Less's `data-uri()`. */
  | 'url'
  /** `composes … from`, `@value … from` and `:import()` of CSS modules. */
  | 'composes'
  /** A folder, file or glob for Tailwind to scan: `@source`, and `source()` on an import. */
  | 'source'
  /** Tailwind's `@config`, and `@plugin` of Tailwind and Less. */
  | 'script'

export interface StyleSpecifier {
  /** The file's name, with escapes decoded. */
  text: string
  /** The span between the quotes, or between the parentheses of a `url()` that has none. */
  start: number
  end: number
  kind: StyleSpecifierKind
  /** The request type to ask the engine for. Undefined for a script. */
  requestType: RequestType | undefined
  /** Whether Sass or Less computes the rest of the name, so that `text` is only its fixed start. */
  isPrefix: boolean
  /** Less's `@import (optional)`. */
  isOptional: boolean
}

/** Code that the parser refuses. */
export class ParseFailure extends Error {
  override name = 'ParseFailure'

  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message)
  }
}

/** Code that may be valid, but nests deeper than the parser can follow. */
export class TooDeep extends ParseFailure {}
