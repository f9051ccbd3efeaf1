// Decides whether an installed file or package can be imported by a package's name.
import type { Manifest } from '../../common/manifest.ts'
import type { Path } from '../../common/paths.ts'
import type { Engine, PackageAnswer } from '../../core/index.ts'
import { stringsIn } from '../../common/manifest.ts'
import { childOf, dirname, join, relative, upTo, withSlash } from '../../common/paths.ts'
import { fillStar } from '../../common/patterns.ts'
import { isDeclaration } from '../../common/scripts.ts'
import { packageNameOf } from '../../common/specifier.ts'
import { subpathMapOf } from '../../core/index.ts'

const NODE_MODULES = '/node_modules/'
/** The `*` of `kit/lite/*`, or the `$1` of `kit/lite/$1`. */
const PLACEHOLDER = /\*|\$[\d&]/

/**
 * `path` as a request for its package, if the importer can reach it that way. A package with `exports` also needs the
 * exact `file`.
 */
export function requestForFile(engine: Engine, importer: Path, path: Path, file: Path | undefined): string | undefined {
  const { disk } = engine
  const start = path.lastIndexOf(NODE_MODULES) + NODE_MODULES.length
  const request = path.slice(start)
  const name = path.includes(NODE_MODULES) ? packageNameOf(request) : undefined
  if (!name) return undefined
  const folder = childOf(upTo(path, start), name)
  if (copyOf(engine, name, dirname(importer)) !== disk.real(folder)) return undefined
  const manifest = engine.packages.manifest(folder)
  if (!manifest?.data.exports) return request
  const subpath = file && exportedSubpath(manifest, relative(folder, file))
  return subpath && name + subpath.slice(1)
}

/** The real folder of the package that an alias means, if the importer would get another copy, or none, by its name. */
export function unreachableCopy(engine: Engine, importer: Path, answer: PackageAnswer): Path | undefined {
  const name = packageNameOf(answer.request)
  const wanted = name && copyOf(engine, name, answer.from)
  return wanted && wanted !== copyOf(engine, name, dirname(importer)) ? wanted : undefined
}

/** Whether a path into a package became a subpath that `exports` matches, as `./*` does, but that leads to no file. */
export function isDeadEnd(engine: Engine, { request, from, file }: PackageAnswer): boolean {
  const name = packageNameOf(request)
  const folder = file && name && engine.packages.find(name, from)
  const manifest = folder && engine.packages.manifest(folder)
  if (!manifest || !manifest.data.exports) return false
  const map = subpathMapOf(manifest, 'exports')
  const subpath = `.${request.slice(name!.length)}`
  const targets = ['import', 'require'].flatMap(condition => map.match(subpath, [condition, 'node'])?.targets ?? [])
  const paths = targets.map(target => join(manifest.folder, target))
  return !paths.some(path => engine.disk.file(path))
}

/**
 * Whether a name is already the result of its alias. With `kit` -> `kit/lite`, that is true of `kit/lite/sum`. As in
 * webpack, the alias does not apply again.
 */
export function isAliasResult(specifier: string, { rule, request, query }: PackageAnswer): boolean {
  const wouldGrow = (request + query).length > specifier.length
  if (rule.source !== 'alias' || !wouldGrow) return false
  return rule.targets.some(target => {
    const parts = target.split(PLACEHOLDER)
    if (parts.length === 1) return withSlash(specifier).startsWith(withSlash(target))
    return specifier.startsWith(parts[0]) && specifier.endsWith(parts.at(-1)! + query)
  })
}

function copyOf(engine: Engine, name: string, from: Path): Path | undefined {
  const folder = engine.packages.find(name, from)
  return folder && engine.disk.real(folder)
}

/** The subpath of `exports` that gives `file`, such as `./lib/a.js`, under all conditions. */
function exportedSubpath(manifest: Manifest, file: string): string | undefined {
  const map = subpathMapOf(manifest, 'exports')
  for (const key of Object.keys(map.entries)) {
    const targets = [...new Set(stringsIn(map.entries[key]))].filter(target => !isDeclaration(target))
    if (targets.length !== 1) continue
    const [prefix, suffix = ''] = targets[0].split('*')
    const subpath = fillStar(key, file.slice(prefix.length, file.length - suffix.length))
    // A longer key may hide the subpath, and a single condition may block it for `import` or for `require`.
    const givesFile = (condition: string): boolean => map.match(subpath, [condition])?.targets[0] === file
    if (givesFile('import') && givesFile('require')) return subpath
  }
}
