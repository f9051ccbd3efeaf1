// Helpers for targets as paths, with `ANY` in place of the `*`.
import type { Path } from '../common/paths.ts'
import type { Engine, Mapping } from '../core/index.ts'
import { append, dirname, upTo } from '../common/paths.ts'
import { ANY, fillStar } from '../common/patterns.ts'
import { isCatchAll } from '../core/index.ts'
import { fileAt } from './reach.ts'

/** The missing part of a target: its path, or the folder that its `*` looks in. Undefined if it exists. */
export function absentPart(engine: Engine, path: Path): Path | undefined {
  const star = path.indexOf(ANY)
  if (star < 0) return engine.disk.isFolder(path) || fileAt(engine, path) ? undefined : path
  const folder = dirname(upTo(path, star + 1))
  return engine.disk.isFolder(folder) ? undefined : folder
}

/**
 * Replaces the wildcard in a path from `mappingsFor`. That is its last `*`, since a folder above the project may have
 * one too.
 */
export function withAny(path: Path, pattern: string): Path {
  const star = pattern.includes('*') ? path.lastIndexOf('*') : -1
  return star < 0 ? path : append(upTo(path, star), ANY + path.slice(star + 1))
}

/**
 * Drops a catch-all's targets from a mapping if they find nothing. A catch-all matches every other key too, so `#lib/*`
 * would seem to come from `baseUrl`.
 */
export function withoutIdleCatchAll(engine: Engine, importer: Path, mapping: Mapping): Mapping {
  const { pattern, rule, targets } = mapping
  const matches = engine.matches(fillStar(pattern, ANY), importer)
  const keyed = matches.find(match => !isCatchAll(match.rule))
  if (!keyed || pattern === '*') return mapping
  const absent = matches
    .filter(match => isCatchAll(match.rule))
    .flatMap(match => match.targets)
    .flatMap(target => (target.kind === 'path' && absentPart(engine, target.path) ? target.path : []))
  return {
    pattern,
    rule: isCatchAll(rule) ? keyed.rule : rule,
    targets: targets.filter(target => target.kind !== 'path' || !absent.includes(withAny(target.path, pattern))),
  }
}

/** The reverse of matching: the name that a pattern would turn into `path`. */
export function nameUnder(pattern: string, target: string, path: string): string | undefined {
  if (!target.includes(ANY)) return target === path && !pattern.includes('*') ? pattern : undefined
  const [prefix, suffix] = target.split(ANY)
  const fits = path.length > prefix.length + suffix.length && path.startsWith(prefix) && path.endsWith(suffix)
  return fits ? fillStar(pattern, path.slice(prefix.length, path.length - suffix.length)) : undefined
}
