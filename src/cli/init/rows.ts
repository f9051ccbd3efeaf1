// The kinds of row that several tools have. A row is one entry of a tool's own alias settings.
import type { Place } from '../../common/errors.ts'
import type { Path } from '../../common/paths.ts'
import type { Config, PathsEntry } from '../../core/index.ts'
import type { Cause, Row } from './setup.ts'
import type { Value } from './syntax/value.ts'
import { memo } from '../../common/memo.ts'
import { isAbsolute, isRelative, join, resolveFrom, toPath, withForwardSlashes } from '../../common/paths.ts'
import { fillStar } from '../../common/patterns.ts'
import { PrefixIndex } from '../../common/prefix-index.ts'
import { isBare } from '../../common/specifier.ts'

/** How a tool reads a row's target: as a path, or as the name of a package. */
export type TargetReader = (text: string, importer: Path) => string

/** Stands for a target that is known only when the config runs. */
export const UNKNOWN_TARGET = '?'

/** `^@/(.*)$`: plain or escaped characters, then at most one group that takes the rest, then a plain end. */
const SIMPLE_EXPRESSION =
  /^\^?((?:\\[^\w\s]|[^\\^$.*+?()[\]{}|])+)(?:\(([\\/]*)\.[*+]\??\)((?:\\[^\w\s]|[^\\^$.*+?()[\]{}|])*))?(\$?)$/
const ESCAPE = /\\(.)/g

/** A reader for which only an absolute path is a path. */
export const absoluteOnly: TargetReader = text =>
  isAbsolute(withForwardSlashes(text)) ? resolveFrom(toPath('/'), text) : text

export const relativeTo =
  (folder: Path): TargetReader =>
  (text, importer) =>
    isRelative(text) ? resolveFrom(folder, text) : absoluteOnly(text, importer)

export const opaqueRow = (value: Value): Row => ({
  key: value.source || 'the config',
  place: value.place,
  patterns: [],
  rewrite: () => undefined,
  isOpaque: true,
  cause: 'unreadable',
})

export interface Matcher {
  key: string
  patterns: string[]
  /** The text that every matching name starts with, if that is known. */
  start?: string
  /** Returns what a specifier becomes with this target, if it matches. */
  apply: (specifier: string, target: string) => string | undefined
}

/** A matcher where the key `ui` matches `ui` and `ui/…`. */
export const prefixMatcher = (key: string): Matcher => ({
  key,
  patterns: key.includes('*') ? [] : [key, `${key}/*`],
  start: key,
  apply: (specifier, target) =>
    specifier === key || specifier.startsWith(`${key}/`) ? target + specifier.slice(key.length) : undefined,
})

/** A matcher like a key of `paths`: the whole specifier, or a pattern with one `*`. */
export const patternMatcher = (pattern: string, key = pattern): Matcher => ({
  key,
  patterns: [pattern],
  start: pattern.split('*')[0],
  apply(specifier, target) {
    const [prefix, suffix] = pattern.split('*')
    if (suffix === undefined) return specifier === pattern ? target : undefined
    const rest = specifier.slice(prefix.length)
    if (!specifier.startsWith(prefix) || !rest.endsWith(suffix)) return undefined
    return fillStar(target, rest.slice(0, rest.length - suffix.length))
  },
})

/**
 * A matcher for a regular expression. `substitute` builds the result from a match. An invalid expression matches
 * nothing.
 */
export function expressionMatcher(
  source: string,
  flags: string,
  substitute: (match: RegExpExecArray, target: string, expression: RegExp) => string,
): Matcher {
  let expression: RegExp | undefined
  try {
    expression = new RegExp(source, flags.replace(/[gy]/g, ''))
  } catch {
    // The tool itself reports an invalid expression.
  }
  const patterns = flags.includes('i') ? [] : patternsOf(source)
  return {
    key: source,
    patterns,
    start: source[0] === '^' ? patterns[0]?.split('*')[0] : undefined,
    apply(specifier, target) {
      const match = expression?.exec(specifier)
      return match ? substitute(match, target, expression!) : undefined
    },
  }
}

/**
 * The keys of `paths` that a regular expression was meant as. If it matches more, the proof shows whether that matters.
 */
function patternsOf(source: string): string[] {
  const match = SIMPLE_EXPRESSION.exec(source)
  if (!match) return []
  const [, start, groupStart, end = '', anchor] = match.map(part => part?.replace(ESCAPE, '$1'))
  if (start.startsWith('.') || (start + end).includes('*')) return []
  if (groupStart === undefined && anchor) return [start]
  const prefix = start + (groupStart ?? '')
  if (prefix.endsWith('/') || end) return [`${prefix}*${end}`]
  // In `^@(.+)` and `^~(.*)` a name follows directly. In `^@ui(.*)` a slash or nothing follows.
  return /\w$/.test(prefix) ? [prefix, `${prefix}/*`] : [`${prefix}*`]
}

/** A row of a tool's alias table. `entry` is the code to remove with the row. */
export function tableRow(matcher: Matcher, target: Value, read: TargetReader, entry = target): Row {
  const written = target.texts
  const isStub = target.literal === false
  const results = (specifier: string): string[] =>
    (written ?? ['']).flatMap(text => matcher.apply(specifier, text) ?? [])
  const causes: (Cause | false)[] = [
    isStub && 'stub',
    !written && 'unreadable',
    !matcher.patterns.length && 'expression',
    entry.isShared && 'shared',
  ]
  return {
    key: matcher.key,
    place: entry.place,
    patterns: matcher.patterns,
    start: matcher.start,
    rewrite(specifier, importer) {
      const texts = results(specifier)
      if (!texts.length) return undefined
      return written ? texts.map(text => read(text, importer)) : [isStub ? 'false' : UNKNOWN_TARGET]
    },
    cause: causes.find(cause => cause !== false),
    remove: () => entry.remove(),
  }
}

/** The rows of an object. `rowOf` is called for each entry whose key is known. */
export function objectRows(table: Value, rowOf: (key: string, target: Value) => Row): Row[] {
  const entries = table.entries()
  // A repeated key stays: the first decides the order, and the last the target.
  const keys = entries.map(entry => entry.key)
  return entries.map(({ key, value }) => {
    const isRepeated = keys.indexOf(key) !== keys.lastIndexOf(key)
    return key === undefined || isRepeated ? opaqueRow(value) : rowOf(key, value)
  })
}

/** A row for folders in which every name is looked up, as with `baseUrl`. */
export const foldersRow = (key: string, place: Place, foldersFor: (importer: Path) => readonly Path[]): Row => ({
  key,
  place,
  patterns: ['*'],
  rewrite: (specifier, importer) =>
    isBare(specifier) ? foldersFor(importer).map(folder => join(folder, specifier)) : undefined,
  isFallback: true,
})

/** The targets that one entry of `paths` has for a specifier. */
export function targetsOfEntry({ rule, targets }: PathsEntry, specifier: string): Path[] {
  const { apply } = patternMatcher(rule.key)
  return targets.flatMap(({ base, pattern }) => {
    const filled = apply(specifier, pattern)
    return filled === undefined ? [] : [resolveFrom(base, filled)]
  })
}

/**
 * How a plugin that reads `paths` differs from TypeScript. All of them also try every matching key, and then `baseUrl`.
 */
export interface Quirks {
  /** The plugin sorts keys by the text before their `*`, which is empty for an exact key. */
  ranksExactKeysLast?: boolean
  /** Without `baseUrl`, the plugin looks up bare names in the config's folder. */
  assumesBaseUrl?: boolean
}

/** A row for a tool that reads a tsconfig itself. Without `configPath`, each importer has its own config. */
export const tsconfigRow = (key: string, place: Place, configPath?: Path, quirks: Quirks = {}): Row => ({
  key,
  place,
  patterns: [],
  rewrite(specifier, importer, engine) {
    const config = configPath ? engine.configs.get(configPath) : engine.importer(importer).scope.owner?.config
    return config && isBare(specifier) ? everyTarget(config, specifier, quirks) : undefined
  },
  isFallback: true,
})

function everyTarget(config: Config, specifier: string, quirks: Quirks): string[] {
  const rankOfExact = quirks.ranksExactKeysLast ? 0 : Number.MAX_SAFE_INTEGER
  const rankOf = ({ rule: { key } }: PathsEntry): number => (key.includes('*') ? key.indexOf('*') : rankOfExact)
  const entries = config.paths.toSorted((a, b) => rankOf(b) - rankOf(a))
  const targets = entries.flatMap(entry => targetsOfEntry(entry, specifier))
  const baseUrl = config.baseUrl ?? (quirks.assumesBaseUrl ? config.folder : undefined)
  return baseUrl ? [...targets, join(baseUrl, specifier)] : targets
}

const indexes = new WeakMap<readonly Row[], PrefixIndex<Row>>()

/** The rows that may match a name, in their order. */
export const candidatesFor = (rows: readonly Row[], name: string): Row[] =>
  memo(indexes, rows, () => new PrefixIndex(rows, row => row.start ?? '')).prefixesOf(name)
