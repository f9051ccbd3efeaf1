// Patterns that the matcher takes without complaint, but that cannot do what their author meant.
import type { Alias } from '../project/aliases.ts'
import type { Fix, PatternFault } from './findings.ts'
import { dirname, join } from '../../core/paths.ts'
import { ANY, hasManyStars } from '../../core/sources/patterns.ts'
import { isBare } from '../../core/specifier.ts'
import { namesPackage } from '../project/packages.ts'
import { fileAt } from '../project/reach.ts'
import { absentPart } from '../project/targets.ts'
import { hasUnderscoreForStar, withStars } from './fixes.ts'

export function findFault({
  rule,
  place,
  uses: [{ engine, importer, targets: resolved }],
}: Alias): { fault: PatternFault; fix?: Fix } | undefined {
  const { key, source, targets } = rule
  const redeclare = (newKey: string, newTargets = targets): Fix => ({
    kind: 'redeclare',
    key: newKey,
    targets: newTargets,
    source,
  })
  if (source === 'baseUrl' || source === 'importMap') return undefined
  if (hasUnderscoreForStar(rule) && !resolved.some(({ paths }) => paths.some(path => fileAt(engine, path))))
    return { fault: 'underscore', fix: withStars(rule) }
  if (!key.includes('*') && targets.length && targets.every(target => target.includes('*')))
    return { fault: 'star-in-target-only', fix: redeclare(`${key.replace(/\/$/, '')}/*`) }
  if (source !== 'imports') return undefined
  if (key[0] !== '#') return { fault: 'no-hash', fix: redeclare(`#${key.replace(/^[@~$]+/, '')}`) }
  if (hasManyStars(key)) return { fault: 'many-stars' }
  const lacksDot = (target: string): boolean =>
    isBare(target) &&
    target.includes('/') &&
    !namesPackage(engine, target, importer) &&
    !absentPart(engine, join(dirname(place.file), target.replaceAll('*', ANY)))
  if (targets.some(lacksDot))
    return {
      fault: 'not-inside-package',
      fix: redeclare(
        key,
        targets.map(target => (lacksDot(target) ? `./${target}` : target)),
      ),
    }
  if (targets.some(target => /^(?:\.\.)?\//.test(target))) return { fault: 'not-inside-package' }
}
