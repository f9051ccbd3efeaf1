// Finds a "*" that was forgotten in a key or a target. The matcher accepts such a rule, as TypeScript does.
import type { Warning } from '../../common/errors.ts'
import type { Packages } from '../../common/files.ts'
import type { Path } from '../../common/paths.ts'
import type { Answer, Match, Rule } from '../types.ts'
import { dirname, join, withoutSlash } from '../../common/paths.ts'
import { fillStar } from '../../common/patterns.ts'
import { isBare, packageNameOf, splitAt } from '../../common/specifier.ts'

/** The parts of `Engine` that are needed here. */
interface Engine {
  packages: Packages
  matches: (specifier: string, importer: Path) => Match[]
  complete: (target: { path: Path }) => Path | undefined
}

/** A rule as it should have been written. */
export interface Starred {
  rule: Rule
  key: string
  targets: string[]
}

/** The `$` of `@ui$`, which marks an exact key in the `alias` option. */
const EXACT_MARK = /(?<=.)\$$/

const MAX_KEY_SEGMENTS = 3

const hasStar = (text: string): boolean => text.includes('*')
const withStar = (text: string): string => (hasStar(text) ? text : `${withoutSlash(text)}/*`)

export const starred = (rule: Rule): Starred => ({
  rule,
  key: withStar(rule.key.replace(EXACT_MARK, '')),
  targets: rule.targets.map(withStar),
})

export const lacksStarInTargets = ({ key, targets, isExpression }: Rule): boolean =>
  !targets.some(hasStar) && !isExpression && key !== '*' && hasStar(key)

/** The rule that would lead an import to a file of its own, if the rule had its stars. */
export function findForgottenStar(
  engine: Engine,
  specifier: string,
  importer: Path,
  answer: Answer | undefined,
): Starred | undefined {
  const isTaken = answer !== undefined && answer.kind !== 'missing'
  if ((isTaken && !lacksStarInTargets(answer.rule)) || !isBare(specifier)) return undefined
  const [name] = splitAt(specifier, '?')
  // A key with a star would have matched, and given at least a miss.
  const ofTargets = answer ? starlessTargets(engine, name, importer) : []
  const slip = [...ofTargets, ...starlessKeys(engine, name, importer)].find(({ match, rest }) =>
    match.targets.some(target => {
      const file = target.kind === 'path' && engine.complete({ path: filled(target.path, match.rule, rest) })
      return file && (answer?.kind !== 'file' || file !== answer.linkPath)
    }),
  )
  if (!slip) return undefined
  const packageName = isTaken ? undefined : packageNameOf(name)
  return packageName && engine.packages.find(packageName, dirname(importer)) ? undefined : starred(slip.match.rule)
}

/** A rule that may lack a star, and the part of the name that the star would match. */
interface Slip {
  match: Match
  rest: string
}

const filled = (path: Path, { targets }: Rule, rest: string): Path =>
  targets.some(hasStar) ? fillStar(path, rest) : join(path, rest)

/** For `@/lib/word`, the rule `"@/*": ["./src"]`. */
function starlessTargets(engine: Engine, name: string, importer: Path): Slip[] {
  const matches = engine.matches(name, importer).filter(({ rule }) => lacksStarInTargets(rule))
  return matches.map(match => ({ match, rest: name.slice(match.rule.key.indexOf('*')) }))
}

/** For `@/lib/word`, the rules with the keys `@`, `@/`, `@/lib` and `@/lib/`. */
function starlessKeys(engine: Engine, name: string, importer: Path): Slip[] {
  const slips: Slip[] = []
  let start = ''
  for (const segment of name.split('/', MAX_KEY_SEGMENTS + 1).slice(0, -1)) {
    start += `${segment}/`
    for (const key of [start.slice(0, -1), start]) {
      const match = engine.matches(key, importer).find(({ rule }) => rule.key.replace(EXACT_MARK, '') === key)
      if (match) slips.push({ match, rest: name.slice(start.length) })
    }
  }
  return slips
}

export function describeStarred({ rule, key, targets }: Starred): string {
  const value = rule.source === 'paths' || targets.length > 1 ? targets : targets[0]
  return `A "*" is missing. Declare ${JSON.stringify(key)}: ${JSON.stringify(value)}.`
}

/** The warning for a host. Our error cannot say it where no key matches, or where a folder's index is reached. */
export function starWarning(cure: Starred): Warning {
  const place = cure.rule.locate() ?? { file: 'the option "alias"' as Path }
  return { code: 'forgotten-star', ...place, message: describeStarred(cure) }
}
