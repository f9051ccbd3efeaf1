import type { Path } from '../../common/paths.ts'
import type { Disk } from '../disk/disk.ts'
import type { AliasEntry } from '../options/options.ts'
import type { Settings } from '../options/settings.ts'
import type { Match, Rule, Target } from '../types.ts'
import {
  contains,
  dirname,
  isAbsolute,
  isRelative,
  join,
  resolveFrom,
  withForwardSlashes,
  withSlash,
} from '../../common/paths.ts'
import { fillStar, PatternTable } from '../../common/patterns.ts'
import { hasScriptExtension } from '../../common/scripts.ts'
import { isUrlOrVirtual, splitAt } from '../../common/specifier.ts'

interface Entry {
  rule: Rule
  order: number
  expand: (target: string, captured: string | undefined) => string
}

/** `https://cdn.example/a.js`, `//cdn.example/a.js`, `data:text/javascript,` */
const EXTERNAL_URL = /^(?:https?:|data:|\/\/)/

/** The `alias` option. */
export class AliasOption {
  readonly rules: Rule[] = []
  private readonly table = new PatternTable<Entry>()
  private readonly expressions: { find: RegExp; rule: Rule; order: number }[] = []

  constructor(
    private readonly settings: Settings,
    private readonly disk: Disk,
  ) {
    const { alias = {} } = settings.options
    const isList = Array.isArray(alias)
    const pairs = isList
      ? (alias as AliasEntry[]).map(({ find, replacement }) => [find, replacement] as const)
      : Object.entries(alias as Record<string, string | string[]>)
    const prefixes: Entry[] = []
    for (const [order, [find, targets]] of pairs.entries()) {
      const key = String(find)
      const rule: Rule = {
        source: 'alias',
        key,
        isExpression: typeof find !== 'string',
        targets: [targets].flat(),
        locate: () => settings.locate(['alias', isList ? order : key]),
      }
      this.rules.push(rule)
      if (typeof find !== 'string')
        this.expressions.push({ find: new RegExp(find.source, find.flags.replace('y', '')), rule, order })
      else if (key.includes('*')) this.table.add(key, { rule, order, expand: fillStar })
      else if (isExactKey(key)) this.table.addExact(key.slice(0, -1), { rule, order, expand: fillStar })
      else prefixes.push({ rule, order, expand: withRest })
    }
    // Plain keys are added last, so that `key$` and `key/*` beat `key`.
    for (const entry of prefixes) {
      this.table.addExact(entry.rule.key, entry)
      this.table.addWildcard(withSlash(entry.rule.key), '', entry)
    }
  }

  get hasExpressions(): boolean {
    return this.expressions.length > 0
  }

  match(specifier: string, importer: Path): Match | undefined {
    if (!this.rules.length) return undefined
    let keyed = this.table.match(specifier)
    // `*` matches names, not paths.
    if (keyed?.value.rule.key[0] === '*' && (isRelative(specifier) || isAbsolute(specifier))) keyed = undefined
    const expression = this.expressions.find(
      ({ find, order }) => order < (keyed?.value.order ?? Infinity) && specifier.search(find) >= 0,
    )
    const base = this.settings.baseOf('alias')
    if (expression) {
      const { find, rule } = expression
      const keepsItsStart = isRelative(specifier) && !isPath(rule.targets[0])
      const replaced = specifier.replace(find, rule.targets[0])
      return { rule, targets: this.targets(replaced, keepsItsStart ? dirname(importer) : base, false) }
    }
    if (!keyed) return undefined
    const { rule, expand } = keyed.value
    const targetsOf = (written: string): Target[] =>
      this.targets(expand(written, keyed.captured), base, hasScriptExtension(written))
    return { rule, targets: rule.targets.flatMap(targetsOf) }
  }

  private targets(text: string, base: Path, literal: boolean): Target[] {
    const { root } = this.settings
    if (EXTERNAL_URL.test(text)) return [{ kind: 'url', url: text }]
    if (!isPath(text) || isUrlOrVirtual(text)) return [{ kind: 'package', request: text, from: root }]
    const [written, query] = isAbsolute(text) ? this.disk.splitQuery(text) : splitAt(text, '?')
    const path = resolveFrom(base, written)
    // As in Vite, `/src` may mean a folder of the root.
    const isRootRelative =
      written[0] === '/' && !contains(root, path) && this.disk.isFolder(join(root, written.split('/')[1]))
    return [path, ...(isRootRelative ? [join(root, written)] : [])].map(path => ({
      kind: 'path',
      path,
      literal,
      query,
    }))
  }
}

export const isExactKey = (key: string): boolean => key.length > 1 && key.endsWith('$') && !key.includes('*')

const isPath = (target: string): boolean => target[0] === '.' || isAbsolute(withForwardSlashes(target))

const withRest = (target: string, rest: string | undefined): string =>
  rest === undefined ? target : withSlash(target) + rest
