// Finds the names of other files in CSS, Sass and Less. Any text has tokens, so a broken stylesheet is no error here.
import type { RequestType } from '../core/index.ts'
import type { StyleLanguage, StyleSpecifier, StyleSpecifierKind } from './specifier.ts'
import type { Edit } from './splice.ts'
import type { StyleToken } from './style-tokens.ts'
import { extname } from '../common/paths.ts'
import { isComponent, styleBlocks, styleLanguageNamed } from './blocks.ts'
import { styleTokens } from './style-tokens.ts'

/** Where a token is: in which statement, and inside which parentheses. */
interface Context {
  /** The tokens of the statement so far, without spaces. */
  before: StyleToken[]
  /** The names of the open functions, innermost last. A bare parenthesis has the name ''. */
  calls: string[]
  /** Whether a string or a URL is among the tokens so far. */
  hasName?: boolean
  /** Whether Less's word `optional` is among the tokens so far. */
  isOptional?: boolean
}

/** At-rules that take a name as their first string. */
const AT_RULES = new Map<string, StyleSpecifierKind>([
  ['import', 'import'],
  ['use', 'import'],
  ['forward', 'import'],
  ['reference', 'import'],
  ['source', 'source'],
  ['plugin', 'script'],
  ['config', 'script'],
])

/** Functions that take a name as their first argument. */
const FUNCTIONS = new Map<string, StyleSpecifierKind>([
  ['url', 'url'],
  ['data-uri', 'url'],
  ['load-css', 'import'],
  ['import', 'composes'],
])

const IMAGE_SETS = ['image-set', '-webkit-image-set']
const COMPOSES = ['composes', 'compose-with']
/** At-rules that only compare a URL in their prelude, and never load it. */
const CONDITIONS = ['namespace', 'supports', 'document', '-moz-document']

/** `#{$name}` in Sass, `@{name}` in Less. */
const INTERPOLATION = { scss: /#\{/, sass: /#\{/, less: /@\{/, css: undefined }
/** `url($logo)` in Sass, `url(@logo)` in Less. */
const VARIABLE = {
  scss: /^(?:[\w-]+\.)?\$[\w-]+(?:$|\+)/,
  sass: /^(?:[\w-]+\.)?\$[\w-]+(?:$|\+)/,
  less: /^@@?[\w-]+$/,
  css: undefined,
}
/** In `url( a\).png )`, a character of the name: an escape, or anything but a space or the closing parenthesis. */
const URL_CHARACTER = /\\[^]?|[^\s)]/g
/** The ` a, b/c` of `@import a, b/c` in indented Sass. */
const UNQUOTED_IMPORTS = /[ \t](?![ \t]*url\()(?:[^"'@\r\n]|@(?!import\s))+$/my
const UNQUOTED_NAME = /[^\s,]+/g
const SPECIAL_IN_STRING = /["'\\\n\r\f]|(?<=[#@])\{/g
const SPECIAL_IN_URL = /["'\\()\s]|(?<=[#@])\{/g

export function styleLanguageOf(file: string): StyleLanguage | undefined {
  return styleLanguageNamed(extname(file).slice(1))
}

export const canHoldStyleSpecifiers = (file: string): boolean =>
  isComponent(file) || styleLanguageOf(file) !== undefined

/** The specifiers in a stylesheet, or in the style blocks of a component, in the order written. */
export function findStyleSpecifiers(code: string, file: string): StyleSpecifier[] {
  if (!isComponent(file)) return inStylesheet(code, styleLanguageOf(file) ?? 'css')
  return styleBlocks(code, file).flatMap(({ start, end, language }) =>
    inStylesheet(code.slice(start, end), language).map(found => ({
      ...found,
      start: start + found.start,
      end: start + found.end,
    })),
  )
}

/** The edit that gives a specifier a new name, escaped for CSS. */
export function renameInStyle(code: string, { start, end }: StyleSpecifier, name: string): Edit {
  const quote = code[start - 1]
  const isQuoted = quote === '"' || quote === "'"
  const text = name.replace(isQuoted ? SPECIAL_IN_STRING : SPECIAL_IN_URL, character => {
    const isOtherQuote = isQuoted && character !== quote && `"'`.includes(character)
    if (isOtherQuote) return character
    return '\n\r\f'.includes(character) ? `\\${character.charCodeAt(0).toString(16)} ` : `\\${character}`
  })
  return { start, end, text }
}

export function inStylesheet(code: string, language: StyleLanguage): StyleSpecifier[] {
  const found: StyleSpecifier[] = []
  let context: Context = { before: [], calls: [] }
  for (const token of styleTokens(code, language)) {
    const { type, value } = token
    if (type === 'space') continue
    if (type === 'end') {
      // In indented Sass, a line break inside parentheses ends nothing.
      if (value.trim() || !context.calls.length) context = { before: [], calls: [] }
      continue
    }
    const last = found.at(-1)
    const extendsLast = type === 'other' && value === '+' && last && last.end + 1 === context.before.at(-1)?.end
    if (extendsLast) last.isPrefix = true
    if (type === 'string' || type === 'url') found.push(...specifierAt(token, context, code, language))
    if (type === 'at-keyword' && value === 'import' && language === 'sass') found.push(...unquotedImports(code, token))
    if (type === 'function') context.calls.push(value.toLowerCase())
    if (type === 'other' && value === '(') context.calls.push('')
    if (type === 'other' && value === ')') context.calls.pop()
    context.hasName ||= type === 'string' || type === 'url'
    context.isOptional ||= type === 'word' && value === 'optional'
    context.before.push(token)
  }
  return found
}

function specifierAt(token: StyleToken, context: Context, code: string, language: StyleLanguage): StyleSpecifier[] {
  const kind = kindAt(token, context, language)
  const isUnquoted = token.type === 'url'
  if (!kind || (isUnquoted && VARIABLE[language]?.test(token.value))) return []
  const written = code.slice(token.start, token.end)
  const [first, last] = isUnquoted ? spanOfUrl(written) : [1, written.length - 1]
  const interpolation = INTERPOLATION[language]
  const fixedLength = interpolation ? written.search(interpolation) : -1
  const isPrefix = fixedLength >= 0
  const text = isPrefix ? written.slice(first, fixedLength) : token.value
  if (!text) return []
  return [
    {
      text,
      start: token.start + first,
      end: token.start + (isPrefix ? fixedLength : last),
      kind,
      requestType: requestTypeOf(kind, language),
      isPrefix,
      isOptional: kind === 'import' && context.isOptional === true,
    },
  ]
}

/** The span of the name in `url( a.png )`. */
function spanOfUrl(written: string): [start: number, end: number] {
  const inside = written.indexOf('(') + 1
  let span: [number, number] | undefined
  for (const { 0: text, index } of written.slice(inside).matchAll(URL_CHARACTER)) {
    span = [span?.[0] ?? inside + index, inside + index + text.length]
  }
  return span ?? [inside, inside]
}

function kindAt(
  token: StyleToken,
  { before, calls, hasName }: Context,
  language: StyleLanguage,
): StyleSpecifierKind | undefined {
  const head = before[0]?.value.toLowerCase()
  const atRule = before[0]?.type === 'at-keyword' ? head : ''
  const previous = before.at(-1)
  const call = calls.at(-1) ?? ''
  const isFirstArgument = previous?.type === 'function'
  if (CONDITIONS.includes(atRule)) return undefined
  if (token.type === 'url' || (call === 'url' && isFirstArgument)) {
    const depth = calls.length - (token.type === 'url' ? 0 : 1)
    if (atRule !== 'import') return 'url'
    return depth === 0 ? 'import' : undefined
  }
  if (IMAGE_SETS.includes(call)) return 'url'
  if (isFirstArgument) return call === 'source' && atRule ? 'source' : FUNCTIONS.get(call)
  if (calls.length) return undefined
  if (previous?.type === 'word' && previous.value === 'from') {
    return atRule === 'value' || COMPOSES.includes(head) ? 'composes' : undefined
  }
  // `@source: 'a'` sets a variable of Less.
  if (before[1]?.value === ':') return undefined
  const isNextImport = atRule === 'import' && language !== 'css' && previous?.value === ','
  return !hasName || isNextImport ? AT_RULES.get(atRule) : undefined
}

function unquotedImports(code: string, keyword: StyleToken): StyleSpecifier[] {
  UNQUOTED_IMPORTS.lastIndex = keyword.end
  const list = UNQUOTED_IMPORTS.exec(code)?.[0].split(' //')[0] ?? ''
  return Array.from(list.matchAll(UNQUOTED_NAME), ({ 0: text, index }) => {
    const start = keyword.end + index
    return {
      text,
      start,
      end: start + text.length,
      kind: 'import',
      requestType: 'sass',
      isPrefix: false,
      isOptional: false,
    }
  })
}

function requestTypeOf(kind: StyleSpecifierKind, language: StyleLanguage): RequestType | undefined {
  if (kind === 'script') return undefined
  if (kind === 'url') return 'url'
  if (kind === 'source') return 'pattern'
  if (kind === 'composes') return 'css'
  return language === 'scss' ? 'sass' : language
}
