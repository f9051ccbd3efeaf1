import { isAbsolute, isRelative } from './paths.ts'

/** `node:fs`, `https://…`, `//cdn/…`, `virtual:x` and `\0` ids. One letter before the colon is a drive. */
const URL_OR_VIRTUAL = /^(?:\0|\/\/|[a-z][a-z\d+.-]+:)/i
/** In `@scope/name/a` the `@scope/name`, and in `name/a` the `name`. */
const PACKAGE_NAME = /^(?:@[^/?#]+\/[^/?#]+|[^@#/?][^/?#]*)/
/** `/a`, `./a`, `../a` */
export const PATH_START = /^\.{0,2}\//
/** `.`, `..`, `../..`: these name a folder, although they end in no slash. */
export const ENDS_IN_DOTS = /(?:^|\/)\.\.?$/
/** `/app/node_modules/a/index.js`, with either slash. It is for paths in the form that a host gives them. */
export const IN_NODE_MODULES = /[/\\]node_modules[/\\]/

export const isUrlOrVirtual = (specifier: string): boolean => specifier[0] !== '@' && URL_OR_VIRTUAL.test(specifier)

export const isBare = (specifier: string): boolean =>
  !isRelative(specifier) && !isAbsolute(specifier) && !isUrlOrVirtual(specifier)

export const { isBuiltin } = process.getBuiltinModule('node:module')

/** `@scope/name` or `name`, if the specifier could mean a package. */
export function packageNameOf(specifier: string): string | undefined {
  return isBare(specifier) ? PACKAGE_NAME.exec(specifier)?.[0] : undefined
}

/**
 * Splits off a query or a hash. A leading `#` belongs to the name, and so does the `?` of Windows' long-path prefix.
 */
export function splitAt(text: string, mark: '?' | '#'): [name: string, rest: string] {
  const index = text.indexOf(mark, text.startsWith('\\\\?\\') ? 3 : 1)
  return index < 0 ? [text, ''] : [text.slice(0, index), text.slice(index)]
}

/** Whether a name starts like `@/a`, `~a`, `#a` or `$lib`. A folder beside the importer rarely has such a name. */
export const looksLikeAlias = (specifier: string): boolean => specifier !== '' && '@~#$'.includes(specifier[0])
