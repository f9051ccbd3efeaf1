// A package may be named anywhere: in a Dockerfile, a shell script, a config that is not read. A mention only holds back.
import type { TextFile } from '../../edit/text-file.ts'
import type { Package } from './package.ts'
import { memo } from '../../core/memo.ts'
import { readText } from '../project/sources.ts'

/** Lock files, prose, pictures and other files that run nothing. */
const RUNS_NOTHING =
  /(?:[.-]lock(?:\.\w+|b)?|shrinkwrap\.json|\.(?:mdx?|txt|log|map|snap|csv|svg|png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|eot|pdf|zip|t?gz|mp[34]|webm|wasm))$/i
/** `"module-alias": "^2.2.3"` */
const DEPENDENCY_LISTS = /"\w*[dD]ependencies"\s*:\s*\{[^{}]*\}/g

const texts = new WeakMap<Package, Map<string, string>>()

/** The package's files that hold the text, other than as a dependency. `edited` files are read as they will be. */
export function filesMentioning(owner: Package, text: RegExp, edited = new Map<string, TextFile>()): string[] {
  const onDisk = memo(texts, owner, () => {
    const paths = owner.files.filter(path => !RUNS_NOTHING.test(path))
    return new Map(paths.map(path => [path, readText(owner.workspace, path, [])?.text ?? '']))
  })
  return [...onDisk].flatMap(([path, content]) => {
    const current = edited.get(path)?.text ?? content
    return text.test(path === owner.manifestPath ? current.replace(DEPENDENCY_LISTS, '') : current) ? [path] : []
  })
}
