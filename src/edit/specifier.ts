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
  /** A glob, folder or asset that a bundler looks up by rules of its own: `import.meta.glob`, `require.context`, `new URL('x', import.meta.url)`. */
  | 'path'

export interface Specifier {
  /** With escapes decoded. */
  text: string
  /** The span between the quotes, in UTF-16 units. */
  start: number
  end: number
  kind: SpecifierKind
  /** `text` is only the fixed start of a computed name: always for the kind `prefix`, and at times for `path`. */
  isPrefix?: boolean
  /** Loaded under the `require` condition rather than `import`. */
  isRequire: boolean
  /** The module need not exist: a virtual mock, a load inside `try`, or `import().catch()`. */
  isOptional: boolean
  /** Set where no bundler follows the name, but Node does: `require.resolve`, or a `require` that `createRequire` made. */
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
  /** With escapes decoded. */
  text: string
  /** The span between the quotes, or between the parentheses of a `url()` that has none. */
  start: number
  end: number
  kind: StyleSpecifierKind
  /** What to ask the engine for. Nothing for a script. */
  requestType: RequestType | undefined
  /** Sass or Less works out the rest of the name, and `text` is only its fixed start. */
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
