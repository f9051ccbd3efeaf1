// Searches for a package's name in any file: a Dockerfile, a shell script, a config that we do not parse. A mention
// only keeps the package from being removed.
import type { Path } from '../../common/paths.ts'
import type { ChangeSet } from '../../project/change-set.ts'
import type { Package } from './package.ts'
import { memo } from '../../common/memo.ts'
import { readText } from '../../project/sources.ts'

/** Lock files, prose, pictures, the drafts of a killed run, and other files that run nothing. */
const RUNS_NOTHING =
  /(?:[.-]lock(?:\.\w+|b)?|shrinkwrap\.json|\.(?:mdx?|txt|tmp|log|map|snap|csv|svg|png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|eot|pdf|zip|t?gz|mp[34]|webm|wasm))$/i
/** `"module-alias": "^2.2.3"` */
const DEPENDENCY_LISTS = /"\w*[dD]ependencies"\s*:\s*\{[^{}]*\}/g

const texts = new WeakMap<Package, Map<Path, string>>()

/**
 * The package's files that contain the text, other than as a dependency. Files are read as they will be after
 * `changes`.
 */
export function filesMentioning(owner: Package, text: RegExp, changes?: ChangeSet): Path[] {
  const onDisk = memo(texts, owner, () => {
    const paths = owner.filesInScope.filter(path => !RUNS_NOTHING.test(path))
    return new Map(paths.map(path => [path, readText(path)?.text ?? '']))
  })
  return [...onDisk].flatMap(([path, content]) => {
    const current = changes?.edited(path)?.text ?? content
    return text.test(path === owner.manifestPath ? current.replace(DEPENDENCY_LISTS, '') : current) ? [path] : []
  })
}
