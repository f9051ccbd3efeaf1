import type { Config, PathsTarget } from '../tsconfig/config.ts'
import type { Match, PathTarget } from '../types.ts'
import type { Lookup, Source } from './source.ts'
import {
  append,
  dirname,
  isAbsolute,
  isRelative,
  isTidy,
  join,
  move,
  resolveFrom,
  withSlash,
} from '../../common/paths.ts'
import { fillStar } from '../../common/patterns.ts'
import { ENDS_IN_DOTS } from '../../common/specifier.ts'

interface PathMatch extends Match {
  targets: PathTarget[]
}

/**
 * TypeScript's `tryLoadModuleUsingPaths`.
 * 1. A key without `*` that equals the specifier wins. Else the matching key with the longest text before its `*`, the first on a tie.
 * 2. What the `*` stood for goes into each target, which starts at `baseUrl`, or else at the config that declares `paths`.
 * 3. The targets are tried in order, and one with an extension is first tried as written. No other key is tried after them.
 */
export function matchPaths(config: Config, specifier: string): PathMatch | undefined {
  const match = config.table.match(specifier)
  if (!match || (match.value.rule.key[0] === '*' && isAbsolute(specifier))) return undefined
  const {
    value: { rule, targets },
    captured,
  } = match
  return {
    rule,
    targets: targets.length === 1 ? [fill(targets[0], captured)] : targets.map(target => fill(target, captured)),
  }
}

function fill({ base, pattern, prefix, namesExtension }: PathsTarget, captured: string | undefined): PathTarget {
  // TypeScript leaves the `*` in the target if it matched the empty string.
  const path =
    prefix && captured && isTidy(captured)
      ? append(prefix, captured)
      : resolveFrom(base, fillStar(pattern, captured || undefined))
  return { kind: 'path', path, literal: namesExtension }
}

/** Matches `paths`, and then `baseUrl`, which applies only if no key matches. */
export function matchConfig(config: Config, specifier: string): PathMatch | undefined {
  const match = matchPaths(config, specifier)
  if (match || !config.baseUrl || isAbsolute(specifier)) return match
  return { rule: config.ruleOf('baseUrl'), targets: [{ kind: 'path', path: join(config.baseUrl, specifier) }] }
}

export const pathsAndBaseUrl: Source = ({ scope, specifier }) =>
  scope.owner && !isRelative(specifier) ? matchConfig(scope.owner.config, specifier) : undefined

/** Applies `rootDirs` and `moduleSuffixes`, the two options that can change a relative import. */
export function relativeImport({ scope, specifier, importer, project }: Lookup): Match | undefined {
  const config = scope.owner?.config
  if (!config?.affectsRelativeImports || !isRelative(specifier)) return undefined
  const own = resolveFrom(dirname(importer), ENDS_IN_DOTS.test(specifier) ? `${specifier}/` : specifier)
  const path = (scope.outDir && project.outputs.sources(own, config)[0]) || own
  const start = config.rootDirs
    .filter(folder => path.startsWith(withSlash(folder)))
    .sort((a, b) => b.length - a.length)[0]
  const others = start
    ? config.rootDirs.filter(folder => folder !== start).map(folder => move(path, start, folder))
    : []
  if (!others.length && !config.moduleSuffixes) return undefined
  return {
    rule: config.ruleOf(others.length ? 'rootDirs' : 'moduleSuffixes'),
    targets: [path, ...others].map(path => ({ kind: 'path', path })),
  }
}
