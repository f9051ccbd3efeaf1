import type { Mapping, Options, Target } from '../../core/index.ts'
import { toNative } from '../../common/paths.ts'
import { fillStar } from '../../common/patterns.ts'
import { isDeclaration } from '../../common/scripts.ts'
import { PATH_START } from '../../common/specifier.ts'
import { escapeRegExp } from '../../common/text.ts'
import { Engine, isSubpathRule } from '../../core/index.ts'
import { installedNames, withoutCatchAll } from './packages.ts'
import { pathsOf, tableOf, warnOfGaps } from './table.ts'

/** Jest replaces this with the whole match, and resolves that without the mapper. */
const AS_WRITTEN = '$0'

/** `$1`, and `*1`, which would become `$11`. */
const READS_AS_GROUP = /[$*]\d/
/** The part of an expression that rejects `./a`, `/a` and `C:/a`. */
const NOT_A_PATH = '(?![./]|[a-zA-Z]:)'
/** The part of an expression that captures `sum.mjs` as `$1`, `sum` as `$2` and `m` as `$3`. */
const SCRIPT_NAME = '((.*)\\.([cm]?)jsx?)'
const SOURCES_THEN_SCRIPT = ['$2.$3ts', '$2.$3tsx', '$1']

type Row = [expression: string, targets: string[]]

/**
 * The aliases as a value for Jest's `moduleNameMapper`, for projects that already use the `resolver` option.
 *
 * @example
 * module.exports = { moduleNameMapper: moduleNameMapper({ root: __dirname }) }
 */
export function moduleNameMapper(options?: Options): Record<string, string | string[]> {
  const engine = new Engine(options)
  const { mappings, gaps } = withoutCatchAll(engine, tableOf(engine, ['require']))
  const installed = installedNames(engine)
  const mapper: Record<string, string | string[]> = {}
  for (const mapping of mappings) {
    if (PATH_START.test(mapping.pattern)) continue
    // Jest has no escape for `$` and digits in a target.
    if (mapping.targets.some(target => READS_AS_GROUP.test(textOf(target)))) {
      gaps.push({ rule: mapping.rule, cause: 'Jest would read a digit in its path as the number of a group' })
      continue
    }
    for (const [expression, targets] of rowsOf(engine, mapping, installed))
      mapper[expression] ??= targets.length > 1 ? targets : targets[0]
  }
  warnOfGaps(engine, gaps, 'Jest\'s "moduleNameMapper"', "Use resolver: 'unplugin-aliases/jest' for these.")
  return mapper
}

function textOf(target: Target): string {
  if (target.kind === 'path') return target.path
  return target.kind === 'package' ? target.request : ''
}

function rowsOf(engine: Engine, mapping: Mapping, installed: string[]): Row[] {
  const [prefix, suffix] = mapping.pattern.split('*')
  const { excluded, mayFitPackage } = packagesUnder(engine, mapping, installed)
  const notExcluded = excluded.length ? `(?!(?:${excluded.map(escapeRegExp).join('|')})(?:/|$))` : ''
  const start = `^${prefix ? '' : NOT_A_PATH}${notExcluded}${escapeRegExp(prefix)}`

  const targets = isLeftToJest(mapping) ? [] : mapping.targets.flatMap(target => targetTexts(engine, target))
  const fallback = !targets.length || mayFitPackage ? [AS_WRITTEN] : []
  const row = (rest: string, filled: string[]): Row => [`${start}${rest}$`, [...new Set(filled), ...fallback]]
  if (suffix === undefined) return [row('', targets)]

  const anyName = row(
    `(.*)${escapeRegExp(suffix)}`,
    targets.map(target => withGroup(target, '$1')),
  )
  if (suffix || !targets.some(target => target.endsWith('*'))) return [anyName]
  const sourcesFirst = targets.flatMap(target => {
    const groups = target.endsWith('*') ? SOURCES_THEN_SCRIPT : ['$1']
    return groups.map(group => withGroup(target, group))
  })
  return [row(SCRIPT_NAME, sourcesFirst), anyName]
}

const withGroup = (target: string, group: string): string => target.replaceAll('*', () => group)

/** Whether `imports` has a choice of targets. That is left to Jest, which knows the environment's conditions. */
function isLeftToJest({ rule }: Mapping): boolean {
  return isSubpathRule(rule) && rule.targets.filter(target => !isDeclaration(target)).length > 1
}

/** The installed packages that a key matches by chance, and whether it may match others too. */
function packagesUnder(
  engine: Engine,
  mapping: Mapping,
  installed: string[],
): { excluded: string[]; mayFitPackage: boolean } {
  const [prefix, suffix] = mapping.pattern.split('*')
  const isExact = suffix === undefined
  const overlapping = installed.filter(
    name => `${name}/`.startsWith(isExact ? `${prefix}/` : prefix) || prefix.startsWith(`${name}/`),
  )
  if (isExact) return { excluded: [], mayFitPackage: overlapping.length > 0 }
  const excluded = overlapping.filter(
    name => name.startsWith(prefix) && !leadsSomewhere(engine, mapping, name.slice(prefix.length)),
  )
  // A key such as `@*` also matches packages that the root cannot see, as under pnpm.
  const fitsUnseen = !prefix.includes('/') && prefix[0] !== '#'
  return { excluded, mayFitPackage: overlapping.length > excluded.length || fitsUnseen }
}

function leadsSomewhere(engine: Engine, { targets }: Mapping, captured: string): boolean {
  return targets.some(target => {
    if (target.kind !== 'path') return true
    const path = fillStar(target.path, captured)
    return engine.disk.isFolder(path) || engine.complete({ ...target, path }) !== undefined
  })
}

function targetTexts(engine: Engine, target: Target): string[] {
  if (target.kind !== 'path') return target.kind === 'package' ? [target.request] : []
  return pathsOf(engine, target).map(path => toNative(path))
}
