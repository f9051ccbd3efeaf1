import type * as Oxc from 'oxc-parser'
import { lazyModule } from '../core/lazy.ts'
import { ParseFailure } from './specifier.ts'

/** `astro` is the frontmatter of an Astro component: TypeScript that may `return` at the top level. */
export type Language = 'jsx' | 'ts' | 'tsx' | 'dts' | 'astro'

const oxc = lazyModule<typeof Oxc>('oxc-parser')

/** Raw transfer of the tree is several times as fast as JSON, but takes 20 ms to start. JSON costs that for about this much code. */
const RAW_TRANSFER_AFTER = 30_000

let parsedLength = 0
let rawTransferFailed = false

export const childKeys = (): Record<string, string[]> => oxc().visitorKeys

/** `offset` is where the code starts in its file. */
export function parse(code: string, language: Language, offset: number): Oxc.ParseResult {
  const lang = language === 'astro' ? 'ts' : language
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

function parseOnce(code: string, options: Oxc.ParserOptions): Oxc.ParseResult {
  parsedLength += code.length
  if (parsedLength > RAW_TRANSFER_AFTER && !rawTransferFailed) {
    try {
      return oxc().parseSync('source', code, { ...options, rawTransfer: true })
    } catch {
      // It needs gigabytes of address space and a deep stack, which a machine may deny.
      rawTransferFailed = true
    }
  }
  return oxc().parseSync('source', code, options)
}
