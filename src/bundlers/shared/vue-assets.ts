// Vue turns the template's `src="~/a.svg"` into an import of `a.svg` (3.5, `parseUrl` in template/templateUtils.ts).
// Only Vue knows which attributes it takes for assets, so we put the `~` back in its output.
import type { Path } from '../../common/paths.ts'
import type { EditedText } from '../../edit/splice.ts'
import type { StyleResolver } from '../../edit/style-aliases.ts'
import { IMPORT, isCatchAll } from '../../core/index.ts'
import { rewriteImports } from '../../edit/rewrite.ts'
import { isInstalledName } from '../../host/import-request.ts'

/** Vue names a template's assets `_imports_0`, `_imports_1` and so on. */
export const TEMPLATE_ASSET = /_imports_\d/

/** Rewrites the compiled `code` of the component or template `file`. */
export function withTildes(resolver: StyleResolver, code: string, file: Path): EditedText | undefined {
  const source = TEMPLATE_ASSET.test(code) ? resolver.engine.disk.read(file) : undefined
  if (!source?.includes('~')) return undefined
  return rewriteImports({ code, file: 'compiled.js' }, ({ kind, text, start }) => {
    const isAsset = kind === 'import' && TEMPLATE_ASSET.test(code.slice(code.lastIndexOf('import ', start), start))
    if (!isAsset) return undefined
    const written = [`~/${text}`, `~${text}`].find(name => source.includes(name) || source.includes(encodeURI(name)))
    return written && meansAlias(resolver, written, text, file) ? written : undefined
  })
}

/** Whether the `~` belongs to a key. Otherwise it marks a package, as in `~icons/a.svg`. */
function meansAlias({ engine, ask }: StyleResolver, written: string, shortened: string, importer: Path): boolean {
  const answer = ask({ specifier: written, importer, conditions: IMPORT })
  if (answer?.kind !== 'missing') return answer !== undefined
  // The app may have an alias of its host's for the shortened name. A package must not get that file.
  return (
    !engine.hasConfigOfApp(importer) &&
    !isCatchAll(answer.rule) &&
    !isInstalledName(engine, { specifier: shortened, importer })
  )
}
