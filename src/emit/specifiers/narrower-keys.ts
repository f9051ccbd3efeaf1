// Finds the keys that take some values of a computed import away from the folder of its fixed start.
import type { Path } from '../../common/paths.ts'
import type { Target } from '../../core/index.ts'
import type { Prefix } from './prefix.ts'
import { append, toNative } from '../../common/paths.ts'
import { ANY } from '../../common/patterns.ts'
import { Engine, patternsOf, rulesFor } from '../../core/index.ts'
import { resolvePrefix } from './prefix.ts'

/** A computed name. `mayEndAs` says whether the text after the fixed start could be, or end in, the given text. */
export interface ComputedName {
  start: string
  mayEndAs: (rest: string) => boolean
}

/** The test of `ComputedName` for a name whose fixed end is known. */
export const endingIn =
  (ending = '') =>
  (rest: string): boolean =>
    rest.endsWith(ending) || (rest.includes(ANY) && ending.endsWith(rest.split(ANY)[1]))

/**
 * A warning if some values of a computed name fall under a narrower key that leads elsewhere. A host looks in one folder
 * for all values.
 */
export function narrowerKeyWarning(
  engine: Engine,
  { start, mayEndAs }: ComputedName,
  importer: Path,
  conditions: readonly string[],
): string | undefined {
  const prefix = resolvePrefix(engine, start, importer, conditions)
  if (!prefix) return undefined
  const leadsElsewhere = (rest: string): boolean => {
    const [match] = engine.matches(start + rest, importer, conditions)
    if (!match || match.rule.key === prefix.key) return false
    return match.targets.length === 0 || !match.targets.every(target => isContinuation(engine, prefix, rest, target))
  }
  const pattern = rulesFor(engine, importer)
    .flatMap(patternsOf)
    .find(candidate => {
      const rest = sampleRest(start, candidate)
      return rest !== undefined && (rest.endsWith(ANY) || mayEndAs(rest)) && leadsElsewhere(rest)
    })
  if (pattern === undefined) return undefined
  return (
    `${toNative(importer)}: The computed import that starts with ${JSON.stringify(start)} cannot reach the target of ` +
    `${JSON.stringify(pattern)}, because all its values are looked up in one folder. Import that name with its own import().`
  )
}

/** A text that makes `start` into a name that the pattern matches. Returns undefined if there is none. */
function sampleRest(start: string, pattern: string): string | undefined {
  const sample = pattern.replace('*', ANY)
  if (sample.startsWith(start)) return sample.slice(start.length)
  const [head, tail] = pattern.split('*')
  return tail && start.startsWith(head) ? ANY + tail : undefined
}

/** Whether a target is where the prefix leads with `rest` after it. */
function isContinuation(engine: Engine, prefix: Prefix, rest: string, target: Target): boolean {
  if ('request' in prefix) return target.kind === 'package' && target.request === prefix.request + rest
  if (target.kind !== 'path') return false
  const path = append(prefix.path, rest)
  return (engine.complete(target) ?? target.path) === (engine.complete({ path }) ?? path)
}
