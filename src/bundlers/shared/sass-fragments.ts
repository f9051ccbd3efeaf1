// Sass reads `@use '#ink/tones'` as a fragment of the importing file's URL, and so finds that file itself. In the
// stylesheet that a script imports, we write the relative path. This file serves the stylesheets that Sass loads in turn.
import type { Path } from '../../common/paths.ts'
import type { Engine } from '../../core/index.ts'
import type { StyleResolver } from '../../edit/style-aliases.ts'
import { dirname, isAbsolute, join, relativeName, toPath, withForwardSlashes } from '../../common/paths.ts'
import { findStylesheet, requestTypeOfStylesheet } from '../../core/index.ts'
import { StyleGraph } from '../../edit/nested-styles.ts'
import { applyEdits } from '../../edit/splice.ts'
import { isSassFragment } from '../../edit/style-aliases.ts'
import { findStyleSpecifiers, renameInStyle } from '../../edit/styles.ts'

/** `file:///src/_card.scss#ink/tones` */
const URL_WITH_FRAGMENT = /^file:[^#]*#/

/**
 * Whether a request may be such a fragment. Vite and sass-loader drop the fragment, and ask for the path of the
 * stylesheet. If that is refused, Sass asks again with the name as written, as it does for a relative import.
 */
export function mayBeOwnFragment(engine: Engine, request: string): boolean {
  if (URL_WITH_FRAGMENT.test(request)) return true
  if (!isAbsolute(withForwardSlashes(request)) || requestTypeOfStylesheet(request) !== 'sass') return false
  // sass-loader also asks for `_card.scss` in place of `card.scss`.
  const file = findStylesheet(engine.disk, toPath(request), 'sass')
  const code = file && engine.disk.read(file)
  return code !== undefined && code.includes('#') && findStyleSpecifiers(code, file!).some(isSassFragment)
}

/**
 * Puts `~` before the relative imports of a stylesheet, if a nested file has a fragment. Then sass-loader loads them
 * and asks us about their imports. Otherwise Sass reads them from the disk.
 */
export function throughSassLoader(resolver: StyleResolver, code: string, file: Path): string {
  const graph = new StyleGraph(resolver)
  const entry = graph.stylesheet(file, code)
  const nested = graph.nestedIn(entry, 'sass').flatMap(({ aliases }) => aliases)
  if (!nested.some(({ specifier }) => isSassFragment(specifier))) return code
  const folder = dirname(file)
  const edits = entry.specifiers.flatMap(specifier => {
    const { requestType, text, isPrefix } = specifier
    const target = join(folder, text)
    const isSass = requestType === 'sass' && !isPrefix && !text.endsWith('.css')
    const isRelative = isSass && findStylesheet(resolver.engine.disk, target, 'sass')
    return isRelative ? renameInStyle(code, specifier, `~${relativeName(folder, target)}`) : []
  })
  return applyEdits(code, edits)
}
