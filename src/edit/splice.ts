import type * as Magic from 'magic-string'
import type { Specifier } from './specifier.ts'
import { lazyModule } from '../common/lazy.ts'

export interface Edit {
  start: number
  end: number
  text: string
}

const magic = lazyModule<typeof Magic>('magic-string')

/** The edit that gives a specifier a new name, escaped for the quotes around it. */
export function rename(code: string, { start, end }: Specifier, name: string): Edit {
  const quote = code[start - 1]
  const withBareQuotes = JSON.stringify(name).slice(1, -1).replaceAll('\\"', '"')
  const escaped = withBareQuotes.replaceAll(quote, `\\${quote}`)
  return { start, end, text: quote === '`' ? escaped.replaceAll('${', '\\${') : escaped }
}

/** Applies edits to a text. They may come in any order, but must not overlap. */
export function applyEdits(code: string, edits: readonly Edit[]): string {
  let result = ''
  let position = 0
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += code.slice(position, start) + text
    position = end
  }
  return result + code.slice(position)
}

/** Like `applyEdits`, for a caller that needs a source map. */
export function splice(code: string, edits: readonly Edit[]): Magic.default {
  const result = new (magic().default)(code)
  for (const { start, end, text } of edits) {
    if (start === end) result.appendLeft(start, text)
    else result.update(start, end, text)
  }
  return result
}

/** A text with edits that are not applied yet. */
export class EditedText {
  constructor(
    readonly original: string,
    readonly edits: Edit[],
  ) {}

  get code(): string {
    return applyEdits(this.original, this.edits)
  }

  /** The source map from `code` back to the original text. */
  map(options: Magic.SourceMapOptions = {}): Magic.SourceMap {
    return splice(this.original, this.edits).generateMap({ ...options, hires: 'boundary' })
  }
}
