import type { Manifest } from '../disk/packages.ts'
import type { Match, Rule, Target } from '../types.ts'
import type { Lookup, Source } from './source.ts'
import { memo } from '../memo.ts'
import { contains, extname, join } from '../paths.ts'
import { isDeclaration, isTypeScript } from '../scripts.ts'
import { packageNameOf } from '../specifier.ts'
import { SubpathMap } from './subpath-map.ts'

type Field = 'imports' | 'exports'

const maps = { imports: new WeakMap<Manifest, SubpathMap>(), exports: new WeakMap<Manifest, SubpathMap>() }

export const subpathMapOf = (manifest: Manifest, field: Field): SubpathMap =>
  memo(maps[field], manifest, () => new SubpathMap(field, manifest.data[field]))

const leavesOf = (value: unknown): string[] =>
  typeof value === 'string' ? [value] : typeof value === 'object' && value ? Object.values(value).flatMap(leavesOf) : []

export function subpathRule(manifest: Manifest, field: Field, key: string): Rule {
  return {
    source: field,
    key,
    targets: [...new Set(leavesOf(subpathMapOf(manifest, field).entries[key]))],
    locate: () => manifest.locate([field, key]),
  }
}

/** package.json `imports`, and the package's own name through `exports`. */
export const subpaths: Source = lookup => {
  const { specifier, scope, project } = lookup
  const name = specifier[0] === '#' ? undefined : packageNameOf(specifier)
  const manifest =
    scope.packageFolder && (name || specifier[0] === '#') ? project.packages.manifest(scope.packageFolder) : undefined
  if (!manifest) return undefined
  if (!name) return matchField(lookup, manifest, 'imports', specifier)
  return manifest.data.name === name
    ? matchField(lookup, manifest, 'exports', `.${specifier.slice(name.length)}`)
    : undefined
}

const needsCompleting = (target: string): boolean => target[0] === '.' && !extname(target)

const asWritten = (path: string, isBuilt: boolean): Target => ({
  kind: 'path',
  path,
  literal: isBuilt || isTypeScript(path),
  exact: isTypeScript(path),
})

function matchField(lookup: Lookup, manifest: Manifest, field: Field, request: string): Match | undefined {
  if (!manifest.data[field]) return undefined
  const { scope, project } = lookup
  const match = subpathMapOf(manifest, field).match(request, lookup.conditions())
  if (!match) return undefined
  const { config, reason } = scope.owner ?? {}
  const isSource = config && reason !== 'output' && contains(manifest.folder, config.path)
  // TypeScript completes no target here, so one that needs completing must not beat a later one that does not.
  const ranked = match.targets.toSorted((a, b) => Number(needsCompleting(a)) - Number(needsCompleting(b)))
  const targets = ranked.flatMap((target): Target[] => {
    if (target[0] !== '.') return [{ kind: 'package', request: target, from: manifest.folder }]
    const path = join(manifest.folder, target)
    const sources = isSource ? project.outputs.sources(path, config) : []
    const only = (file: string): boolean => config!.counts(file) || file.endsWith('.json')
    return [
      ...sources.map((path): Target => ({ kind: 'path', path, only })),
      ...(isDeclaration(path) ? [] : [asWritten(path, reason === 'output')]),
    ]
  })
  return {
    rule: subpathRule(manifest, field, match.key),
    targets,
    blocks: field === 'imports' && !match.targets.length,
  }
}
