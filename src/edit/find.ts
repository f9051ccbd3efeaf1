import type { Language } from './parse.ts'
import type { Site } from './sites.ts'
import type { Specifier } from './specifier.ts'
import { ES_MODULE, hasScriptExtension, isDeclaration, TYPESCRIPT_WITHOUT_JSX } from '../common/scripts.ts'
import { isComponent, scriptBlocks } from './blocks.ts'
import { inJsdoc } from './jsdoc.ts'
import { childKeys, hasParser, parse } from './parse.ts'
import { findSites } from './sites.ts'
import { ParseFailure, TooDeep } from './specifier.ts'
import { endOf, startOf } from './tree.ts'

export const canHoldSpecifiers = (file: string): boolean => hasScriptExtension(file) || isComponent(file)

/** Every module name in a script, or in the scripts of a component, in the order written. Throws a `ParseFailure`. */
export function findSpecifiers(code: string, file: string): Specifier[] {
  const isModule = isComponent(file) || (ES_MODULE.test(file) && !isDeclaration(file))
  const scripts = isComponent(file)
    ? scriptBlocks(code, file)
    : [{ start: 0, end: code.length, language: languageOf(file) }]
  const found = scripts.flatMap(({ start, end, language }) =>
    inScript(code.slice(start, end), language, start, isModule),
  )
  return found.sort((a, b) => a.start - b.start)
}

/**
 * Like `findSpecifiers`, for a plugin whose build must go on. Code with a syntax error has no specifiers, and the host
 * reports it. `onSkip` is told why valid code could not be read.
 */
export function findSpecifiersIfValid(code: string, file: string, onSkip?: (cause: string) => void): Specifier[] {
  if (onSkip && !hasParser()) {
    onSkip('oxc-parser does not load. Install it with its optional dependencies')
    return []
  }
  try {
    return findSpecifiers(code, file)
  } catch (error) {
    if (!(error instanceof ParseFailure)) throw error
    if (error instanceof TooDeep) onSkip?.(error.message)
    return []
  }
}

export function languageOf(file: string): Language {
  if (isDeclaration(file)) return 'dts'
  // JSX is common in `.js` files, but in `.ts` files it would clash with `<Type>value`.
  if (TYPESCRIPT_WITHOUT_JSX.test(file)) return 'ts'
  return file.endsWith('.tsx') ? 'tsx' : 'jsx'
}

function inScript(code: string, language: Language, offset: number, isModule: boolean): Specifier[] {
  // A byte-order mark would hide a shebang from the parser.
  if (code[0] === '\uFEFF') return inScript(code.slice(1), language, offset + 1, isModule)
  const result = parse(code, language, offset)
  const sites = findSites({ program: result.program, childKeys: childKeys(), isModuleByName: isModule, code })
  const inComments = language === 'jsx' ? result.comments.flatMap(inJsdoc) : []
  const found = [...sites.flatMap(site => withSpan(site, code) ?? []), ...inComments]
  if (!offset) return found
  return found.map(specifier => ({ ...specifier, start: specifier.start + offset, end: specifier.end + offset }))
}

/** A site as a span of the text. Returns undefined for a template whose line ends the parser has changed. */
export function withSpan(site: Site, code: string): Specifier | undefined {
  const { literal, text, ending, kind, isPrefix, isRequire, isOptional, takenBy } = site
  const start = startOf(literal) + 1
  const raw = literal.type === 'TemplateLiteral' ? literal.quasis[0].value.raw : undefined
  if (raw !== undefined && !code.startsWith(raw, start)) return undefined
  const end = raw === undefined ? endOf(literal) - 1 : start + raw.length
  return {
    text,
    start,
    end,
    kind,
    isPrefix,
    isRequire,
    isOptional,
    ...(ending && { ending }),
    ...(takenBy && { takenBy }),
  }
}
