import type { Language } from './parse.ts'
import type { Specifier } from './specifier.ts'
import { hasScriptExtension, isDeclaration } from '../core/scripts.ts'
import { isComponent, scriptBlocks } from './blocks.ts'
import { inJsdoc } from './jsdoc.ts'
import { childKeys, parse } from './parse.ts'
import { ParseFailure } from './specifier.ts'
import { inProgram } from './walk.ts'

/** `a.mjs`, `a.mts` */
const MODULE_FILE = /\.m[jt]s$/
/** `a.ts`, `a.cts`, `a.mts` */
const TYPESCRIPT_WITHOUT_JSX = /\.[cm]?ts$/

export const canHoldSpecifiers = (file: string): boolean => hasScriptExtension(file) || isComponent(file)

/** Every module name in a script, or in the scripts of a component, in the order written. Throws a `ParseFailure`. */
export function findSpecifiers(code: string, file: string): Specifier[] {
  const isModule = isComponent(file) || (MODULE_FILE.test(file) && !isDeclaration(file))
  const scripts = isComponent(file)
    ? scriptBlocks(code, file)
    : [{ start: 0, end: code.length, language: languageOf(file) }]
  const found = scripts.flatMap(({ start, end, language }) =>
    inScript(code.slice(start, end), language, start, isModule),
  )
  return found.sort((a, b) => a.start - b.start)
}

/** For a host's plugin: code that does not parse has none, and is left for the host to report. */
export function findSpecifiersIfValid(code: string, file: string): Specifier[] {
  try {
    return findSpecifiers(code, file)
  } catch (error) {
    if (error instanceof ParseFailure) return []
    throw error
  }
}

function languageOf(file: string): Language {
  if (isDeclaration(file)) return 'dts'
  // JSX is common in `.js` files, but in `.ts` files it would clash with `<Type>value`.
  if (TYPESCRIPT_WITHOUT_JSX.test(file)) return 'ts'
  return file.endsWith('.tsx') ? 'tsx' : 'jsx'
}

function inScript(code: string, language: Language, offset: number, isModule: boolean): Specifier[] {
  // A byte-order mark would hide a shebang from the parser.
  if (code[0] === '\uFEFF') return inScript(code.slice(1), language, offset + 1, isModule)
  const result = parse(code, language, offset)
  const inComments = language === 'jsx' ? result.comments.flatMap(inJsdoc) : []
  const found = [...inProgram(result.program, code, isModule, childKeys()), ...inComments]
  if (!offset) return found
  return found.map(specifier => ({ ...specifier, start: specifier.start + offset, end: specifier.end + offset }))
}
