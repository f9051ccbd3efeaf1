// The one way to change the imports of a text. A caller only decides on the new name of each.
import type { Specifier } from './specifier.ts'
import { findSpecifiersIfValid } from './find.ts'
import { EditedText, rename } from './splice.ts'

/** A text to search, or one whose specifiers are known. The extension of `file` gives the syntax. */
export type Rewritable =
  { code: string; file: string; onSkip?: (cause: string) => void } | { code: string; specifiers: readonly Specifier[] }

/** A specifier's new text, or `undefined` to leave it. */
type NewName = string | undefined

const specifiersOf = (source: Rewritable): readonly Specifier[] =>
  'specifiers' in source ? source.specifiers : findSpecifiersIfValid(source.code, source.file, source.onSkip)

/** Returns `undefined` if no import changes. */
export function rewriteImports(source: Rewritable, decide: (specifier: Specifier) => NewName): EditedText | undefined {
  const edits = specifiersOf(source).flatMap(specifier => {
    const name = decide(specifier)
    return name === undefined || name === specifier.text ? [] : rename(source.code, specifier, name)
  })
  return edits.length ? new EditedText(source.code, edits) : undefined
}

/** Like `rewriteImports`, for a caller that has to ask its host. */
export async function rewriteImportsAsync(
  source: Rewritable,
  decide: (specifier: Specifier) => Promise<NewName>,
): Promise<EditedText | undefined> {
  const specifiers = specifiersOf(source)
  const names = new Map<Specifier, NewName>()
  for (const specifier of specifiers) names.set(specifier, await decide(specifier))
  return rewriteImports({ code: source.code, specifiers }, specifier => names.get(specifier))
}
