import type { Mapping } from '../../core/sources/catalog.ts'
import type { Options } from '../../core/options/options.ts'
import type { Target } from '../../core/types.ts'
import { Engine } from '../../core/engine.ts'
import { fillStar } from '../../core/sources/patterns.ts'
import { escapeRegExp } from '../../core/disk/text.ts'
import { installedNames, withoutCatchAll } from '../../emit/tables/packages.ts'
import { isSubpath, pathsOf, tableOf, warnOfGaps } from '../../emit/tables/table.ts'

/** Jest puts the whole match here, and resolves it without the mapper. */
const AS_WRITTEN = '$0'

/** The aliases as a value for Jest's `moduleNameMapper`, for set-ups whose `resolver` is taken. */
export function moduleNameMapper(options?: Options): Record<string, string | string[]> {
  const engine = new Engine(options)
  const { mappings, gaps } = withoutCatchAll(engine, tableOf(engine, ['require']))
  const installed = installedNames(engine)
  const mapper: Record<string, string | string[]> = {}
  for (const mapping of mappings) {
    if (/^\.{0,2}\//.test(mapping.pattern)) continue
    // Jest reads `$` and digits in a target as a group, and has no escape for it.
    if (mapping.targets.some(target => /[$*]\d/.test(textOf(target))))
      gaps.push({ rule: mapping.rule, cause: 'Jest would read a digit in its path as the number of a group' })
    else
      for (const [expression, targets] of rowsOf(engine, mapping, installed))
        mapper[expression] ??= targets.length > 1 ? targets : targets[0]
  }
  warnOfGaps(engine, gaps, 'Jest\'s "moduleNameMapper"', "Use resolver: 'unplugin-aliases/jest' for these.")
  return mapper
}

const textOf = (target: Target): string =>
  target.kind === 'path' ? target.path : target.kind === 'package' ? target.request : ''

function rowsOf(engine: Engine, mapping: Mapping, installed: string[]): [string, string[]][] {
  const [prefix, suffix] = mapping.pattern.split('*')
  const overlapping = installed.filter(
    name => `${name}/`.startsWith(suffix === undefined ? `${prefix}/` : prefix) || prefix.startsWith(`${name}/`),
  )
  const spared =
    suffix === undefined
      ? []
      : overlapping.filter(
          name => name.startsWith(prefix) && !leadsSomewhere(engine, mapping, name.slice(prefix.length)),
        )
  const start = `^${prefix ? '' : '(?![./]|[a-zA-Z]:)'}${spared.length ? `(?!(?:${spared.map(escapeRegExp).join('|')})(?:/|$))` : ''}${escapeRegExp(prefix)}`

  // Only Jest knows the environment's conditions, so a choice between targets in `imports` is left to it.
  const isJests =
    isSubpath(mapping.rule) && mapping.rule.targets.filter(target => !/\.d\.[cm]?ts$/.test(target)).length > 1
  const targets = isJests ? [] : mapping.targets.flatMap(target => spellingsOf(engine, target))
  // A key such as `@*` also fits packages that the root cannot see, as under pnpm.
  const mayFitPackage =
    overlapping.length > spared.length || (suffix !== undefined && !prefix.includes('/') && prefix[0] !== '#')
  const withFallback = (list: string[]): string[] => [
    ...new Set(list),
    ...(!list.length || mayFitPackage ? [AS_WRITTEN] : []),
  ]
  if (suffix === undefined) return [[`${start}$`, withFallback(targets)]]

  const plain: [string, string[]] = [
    `${start}(.*)${escapeRegExp(suffix)}$`,
    withFallback(targets.map(target => target.replaceAll('*', () => '$1'))),
  ]
  if (suffix || !targets.some(target => target.endsWith('*'))) return [plain]
  const sourcesFirst = targets.flatMap(target =>
    (target.endsWith('*') ? ['$2.$3ts', '$2.$3tsx', '$1'] : ['$1']).map(group => target.replaceAll('*', () => group)),
  )
  return [[`${start}((.*)\\.([cm]?)jsx?)$`, withFallback(sourcesFirst)], plain]
}

function leadsSomewhere({ disk, project }: Engine, { targets }: Mapping, captured: string): boolean {
  return targets.some(
    target =>
      target.kind !== 'path' ||
      disk.isFolder(fillStar(target.path, captured)) ||
      project.probe.find({ ...target, path: fillStar(target.path, captured) }),
  )
}

function spellingsOf(engine: Engine, target: Target): string[] {
  if (target.kind !== 'path') return target.kind === 'package' ? [target.request] : []
  return pathsOf(engine, target).map(path => engine.disk.native(path))
}
