import type * as Oxc from 'oxc-parser'
import { lazyModule } from '../common/lazy.ts'
import { MOST_LEVELS, tooDeepAt } from './depth.ts'
import { ParseFailure, TooDeep } from './specifier.ts'

/** `astro` is the frontmatter of an Astro component: TypeScript that may `return` at the top level. */
export type Language = 'js' | 'jsx' | 'ts' | 'tsx' | 'dts' | 'astro'

const oxc = lazyModule<typeof Oxc>('oxc-parser')

/**
 * The amount of code after which raw transfer pays off. It is several times as fast as JSON, but takes 20 ms to start.
 */
const RAW_TRANSFER_AFTER = 30_000

let parsedLength = 0
let rawTransferFailed = false
/** Remembered, since Node retries a module that failed to load at each `require`. */
let isParserMissing = false

export const childKeys = (): Record<string, string[]> => oxc().visitorKeys

/** Whether the parser loads. Its native addon is an optional dependency, which an install may lack. */
export function hasParser(): boolean {
  try {
    if (!isParserMissing) oxc()
  } catch {
    isParserMissing = true
  }
  return !isParserMissing
}

/** Parses code, or throws a `ParseFailure`. `offset` is where the code starts in its file. */
export function parse(code: string, language: Language, offset: number): Oxc.ParseResult {
  return parseWith(parseForTree, code, language, offset)
}

/** The syntax error in code, if there is one. It is cheaper than `parse`, since no tree is transferred. */
export function failureOf(code: string, language: Language): ParseFailure | undefined {
  try {
    parseWith((text, options) => oxc().parseSync('source', text, options), code, language, 0)
    return undefined
  } catch (error) {
    if (error instanceof ParseFailure) return error
    throw error
  }
}

function parseWith(parseOnce: typeof parseForTree, code: string, language: Language, offset: number): Oxc.ParseResult {
  const lang = language === 'astro' ? 'ts' : language
  const tooDeep = tooDeepAt(code, lang.endsWith('x'))
  if (tooDeep !== undefined) throw new TooDeep(`the code nests deeper than ${MOST_LEVELS} levels`, offset + tooDeep)
  const isFatal = ({ severity, message }: Oxc.OxcError): boolean =>
    severity === 'Error' && !(language === 'astro' && message.includes("'return' statement"))
  let failure: Oxc.OxcError | undefined
  // CommonJS allows a `return` at the top level, and `await` as a name.
  for (const sourceType of ['module', 'commonjs'] as const) {
    const result = parseOnce(code, { lang, sourceType, preserveParens: false })
    const error = result.errors.find(isFatal)
    if (!error) return result
    failure ??= error
  }
  throw new ParseFailure(failure!.message, offset + (failure!.labels[0]?.start ?? 0))
}

function parseForTree(code: string, options: Oxc.ParserOptions): Oxc.ParseResult {
  parsedLength += code.length
  if (parsedLength > RAW_TRANSFER_AFTER && !rawTransferFailed) {
    try {
      return oxc().parseSync('source', code, { ...options, rawTransfer: true })
    } catch {
      // Raw transfer needs gigabytes of address space and a deep stack, which a machine may refuse.
      rawTransferFailed = true
    }
  }
  return oxc().parseSync('source', code, options)
}
