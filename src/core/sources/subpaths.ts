import type { Manifest } from '../../common/manifest.ts'
import type { Path } from '../../common/paths.ts'
import type { Match, PathTarget, Rule, Target } from '../types.ts'
import type { Lookup, Source } from './source.ts'
import { stringsIn } from '../../common/manifest.ts'
import { memo } from '../../common/memo.ts'
import { contains, extname, join } from '../../common/paths.ts'
import { isDeclaration, isTypeScript } from '../../common/scripts.ts'
import { packageNameOf, splitAt } from '../../common/specifier.ts'
import { SubpathMap } from './subpath-map.ts'

type Field = 'imports' | 'exports'

const maps = { imports: new WeakMap<Manifest, SubpathMap>(), exports: new WeakMap<Manifest, SubpathMap>() }

export const subpathMapOf = (manifest: Manifest, field: Field): SubpathMap =>
  memo(maps[field], manifest, () => new SubpathMap(field, manifest.data[field]))

export function subpathRule(manifest: Manifest, field: Field, key: string): Rule {
  return {
    source: field,
    key,
    targets: [...new Set(stringsIn(subpathMapOf(manifest, field).entries[key]))],
    locate: () => manifest.locate([field, key]),
  }
}

/**
 * package.json `imports`, and the package's own name through `exports`: Node's PACKAGE_IMPORTS_RESOLVE and PACKAGE_SELF_RESOLVE.
 * 1. The importer's nearest package.json decides, and no other.
 * 2. A specifier that starts with `#` is looked up in `imports`, and one that starts with the package's name in `exports`.
 * 3. A target that starts with `./` is a URL in the package. In `imports`, any other is a package.
 */
export const subpaths: Source = lookup => {
  const { specifier, scope, project } = lookup
  if (!scope.packageFolder) return undefined
  if (specifier[0] === '#') {
    const manifest = project.packages.manifest(scope.packageFolder)
    return manifest && matchField(lookup, manifest, 'imports', specifier)
  }
  const name = packageNameOf(specifier)
  const manifest = name ? project.packages.manifest(scope.packageFolder) : undefined
  if (!name || manifest?.data.name !== name) return undefined
  return matchField(lookup, manifest, 'exports', `.${specifier.slice(name.length)}`)
}

const needsCompleting = (target: string): boolean => target[0] === '.' && !extname(target)

function matchField(lookup: Lookup, manifest: Manifest, field: Field, request: string): Match | undefined {
  if (!manifest.data[field]) return undefined
  const match = subpathMapOf(manifest, field).match(request, lookup.conditions())
  if (!match) return undefined
  // TypeScript completes no target here, so one that needs completing must not beat a later one that does not.
  const ranked = match.targets.toSorted((a, b) => Number(needsCompleting(a)) - Number(needsCompleting(b)))
  const targets = ranked.flatMap((target): Target[] => {
    if (target[0] !== '.') return [{ kind: 'package', request: target, from: manifest.folder }]
    return readingsOf(target).flatMap(([name, query]) => pathTargets(lookup, manifest, name, query))
  })
  return {
    rule: subpathRule(manifest, field, match.key),
    targets,
    blocks: field === 'imports' && !match.targets.length,
  }
}

/** The ways to read a target, which is a URL. As in a specifier, a `#` may also be part of the file's name. */
function readingsOf(target: string): [name: string, query: string][] {
  const [name, query] = splitAt(target, '?')
  const [beforeHash, hash] = splitAt(name, '#')
  return hash
    ? [
        [name, query],
        [beforeHash, hash + query],
      ]
    : [[name, query]]
}

/** The paths for one target. If the importer is a source, a target in `outDir` is replaced by its source. */
function pathTargets(
  { scope, project, requestType }: Lookup,
  manifest: Manifest,
  name: string,
  query: string,
): PathTarget[] {
  const path = join(manifest.folder, name)
  const { config, reason } = scope.owner ?? {}
  const isBuilt = reason === 'output'
  const targets: PathTarget[] = []
  if (config && !isBuilt && contains(manifest.folder, config.path)) {
    const only = (file: Path): boolean => config.counts(file) || file.endsWith('.json')
    for (const source of project.outputs.sources(path, config))
      targets.push({ kind: 'path', path: source, only, query })
  }
  if (isDeclaration(path) && requestType !== 'declaration') return targets
  const exact = isTypeScript(path)
  return [...targets, { kind: 'path', path, literal: isBuilt || exact, exact, query }]
}

/** Whether a rule comes from `imports` or `exports` in package.json. */
export const isSubpathRule = ({ source }: Rule): boolean => source === 'imports' || source === 'exports'
