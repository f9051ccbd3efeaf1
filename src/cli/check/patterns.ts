// Finds patterns that the matcher accepts, but that cannot do what their author meant.
import type { Rule } from '../../core/index.ts'
import type { Alias } from '../../project/aliases.ts'
import type { Fix, PatternFault } from './findings.ts'
import { dirname, isAbsolute, join, withoutSlash } from '../../common/paths.ts'
import { ANY, hasManyStars } from '../../common/patterns.ts'
import { isBare } from '../../common/specifier.ts'
import { lacksStarInTargets, rulesFor, starred } from '../../core/index.ts'
import { withoutExtension } from '../../emit/specifiers/file-names.ts'
import { namesPackage } from '../../project/packages.ts'
import { fileAt } from '../../project/reach.ts'
import { absentPart } from '../../project/targets.ts'
import { hasUnderscoreForStar, withStars } from './fixes.ts'

interface Fault {
  fault: PatternFault
  fix?: Fix
}

/** The `@` of `@lib/*` */
const SIGILS = /^[@~$]+/

/** `@`, `~` and `@ui/`: keys that are plainly the start of a name. */
const BARE_PREFIX = /^[@~#]+$|\/$/

export function findFault(alias: Alias): Fault | undefined {
  const { rule, uses } = alias
  const { key, source, targets } = rule
  if (source === 'baseUrl' || source === 'importMap') return undefined
  const [{ engine, targets: resolved }] = uses
  const reachesFile = (): boolean => resolved.some(({ paths }) => paths.some(path => fileAt(engine, path)))
  if (hasUnderscoreForStar(rule) && !reachesFile()) return { fault: 'underscore', fix: withStars(rule) }
  // babel-plugin-module-resolver and Jest read such a key as a regular expression.
  if (key[0] === '^') return { fault: 'regular-expression' }
  if (!key.includes('*') && targets.length && targets.every(target => target.includes('*'))) {
    return { fault: 'star-in-target-only', fix: redeclare(rule, { key: `${withoutSlash(key)}/*` }) }
  }
  const forgotten = findForgottenStars(alias)
  if (forgotten) return { fault: forgotten, fix: redeclare(rule, starred(rule)) }
  if (source === 'imports') return findSubpathFault(alias)
  return source === 'alias' ? findMissingDot(alias) : undefined
}

/** Finds a rule that leads to a folder, and cannot reach the files in it. */
function findForgottenStars({ rule, uses: [{ engine, importer, targets }] }: Alias): PatternFault | undefined {
  const paths = targets.flatMap(target => target.paths).filter(path => engine.disk.isFolder(path))
  const names = paths.flatMap(folder => engine.disk.entries(folder).map(({ name }) => withoutExtension(name)))
  if (names.every(name => name === 'index' || name === 'package.json')) return undefined
  if (lacksStarInTargets(rule)) return 'star-in-key-only'
  // In the `alias` option, a key without a star is a prefix.
  if (rule.source === 'alias' || !BARE_PREFIX.test(rule.key) || paths.some(path => fileAt(engine, path))) return
  const { key } = starred(rule)
  return rulesFor(engine, importer).some(other => other.key === key) ? undefined : 'no-star'
}

function findSubpathFault(alias: Alias): Fault | undefined {
  const { rule } = alias
  if (rule.key[0] !== '#')
    return { fault: 'no-hash', fix: redeclare(rule, { key: `#${rule.key.replace(SIGILS, '')}` }) }
  if (hasManyStars(rule.key)) return { fault: 'many-stars' }
  const leavesPackage = rule.targets.some(target => target.startsWith('../') || isAbsolute(target))
  return findMissingDot(alias) ?? (leavesPackage ? { fault: 'not-inside-package' } : undefined)
}

function findMissingDot(alias: Alias): Fault | undefined {
  const { rule } = alias
  const lacking = absentPackages(alias).filter(target => isOwnPath(alias, target))
  if (!lacking.length) return undefined
  const targets = rule.targets.map(target => (lacking.includes(target) ? `./${target}` : target))
  return { fault: 'no-dot', fix: redeclare(rule, { targets }) }
}

/** The targets that are read as packages, but are neither installed nor declared. */
export function absentPackages({ rule, place, uses: [{ engine }] }: Alias): string[] {
  if (rule.source !== 'alias' && rule.source !== 'imports') return []
  const from = rule.source === 'alias' ? join(engine.root, 'package.json') : place.file
  const isOwnName = (target: string): boolean =>
    engine.matches(target, from).some(match => match.rule.source === 'exports')
  return rule.targets.filter(target => {
    // A `*` in the package's name stands for many packages.
    const name = target.split('/', target[0] === '@' ? 2 : 1).join('/')
    const isOnePackage = isBare(target) && target[0] !== '.' && !name.includes('*')
    return isOnePackage && !namesPackage(engine, target, from) && !isOwnName(target)
  })
}

function isOwnPath({ rule, place, uses: [{ engine }] }: Alias, target: string): boolean {
  const base = rule.source === 'alias' ? engine.baseOf('alias') : dirname(place.file)
  return !absentPart(engine, join(base, target.replaceAll('*', ANY)))
}

function redeclare(
  rule: Rule,
  { key = rule.key, targets = rule.targets }: Partial<Pick<Rule, 'key' | 'targets'>>,
): Fix {
  return { kind: 'redeclare', key, targets, source: rule.source }
}
