export type SpecifierKind =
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
  /** Loaded under the `require` condition rather than `import`. */
  isRequire: boolean
  /** The module need not exist: a virtual mock, a load inside `try`, or `import().catch()`. */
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
