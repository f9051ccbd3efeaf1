import type { Compiler, RuleSetRule } from '@rspack/core'
import type { PathsEntry } from '../../core/tsconfig/config.ts'
import type { Session } from '../session.ts'
import { isObject } from '../../core/json.ts'
import { contains, dirname, resolveFrom, withoutSlash, withSlash } from '../../core/paths.ts'
import { matchesHostAlias } from '../host-alias.ts'
import { crawlImports } from '../native/crawl.ts'
import { persistentCacheOf } from './persistent-cache.ts'

export interface Handover {
  /** Native paths of the sources that were read. */
  files: string[]
  /** The keys that Rspack now has in `resolve.alias`. */
  keys: string[]
}

/** Plugins that add no imports and change no request. */
const BYSTANDERS = /^(?:Html|Copy|Progress|Define|Banner|SwcJsMinimizer|LightningCssMinimizer)(?:Rspack)?Plugin$/
const PLAIN_RESOLVE = [
  'extensions',
  'extensionAlias',
  'mainFields',
  'conditionNames',
  'byDependency',
  'fallback',
  'symlinks',
]

/** A loader in JavaScript could write imports that no source shows. */
function isPlainRule(rule: unknown): boolean {
  if (!isObject(rule)) return true
  const isBuiltIn = (use: unknown): boolean => {
    const { loader = use, options } = isObject(use) ? use : {}
    return (
      loader === undefined ||
      (typeof loader === 'string' &&
        loader.startsWith('builtin:') &&
        !/"(?:importSource|plugins|import|transformImport|paths)"/.test(JSON.stringify(options ?? {})))
    )
  }
  return (
    !rule.resolve &&
    [rule.use ?? [], rule.loader ? rule : []].flat().every(isBuiltIn) &&
    [rule.oneOf ?? [], rule.rules ?? []].flat().every(isPlainRule)
  )
}

/** Judged from the user's own options, so it must be called before defaults and our rules are added. */
export function isPlainSetup(compiler: Compiler): boolean {
  const { plugins, resolve, module } = compiler.options
  const others = plugins.filter(
    plugin => plugin && !BYSTANDERS.test((plugin as { name?: string }).name ?? plugin.constructor.name),
  )
  const isSet = ([name, value]: [string, unknown]): boolean => value !== undefined && !PLAIN_RESOLVE.includes(name)
  return (
    others.length <= 1 &&
    !persistentCacheOf(compiler) &&
    !Object.entries(resolve).some(isSet) &&
    module.rules.every(isPlainRule)
  )
}

/** Gives Rspack each config's `paths` as a `resolve.alias` for that config's folder, if a crawl shows that this is exact. */
export function handOver(compiler: Compiler, session: Session): Handover | undefined {
  const { entry, resolve, context, module } = compiler.options
  if (typeof entry === 'function') return undefined
  const { disk } = session.engine
  const entries = Object.values(entry)
    .flatMap(({ import: files = [] }) => files)
    .map(file => disk.native(resolveFrom(disk.inner(context!), file)))
  const extensions = (resolve.byDependency?.esm?.extensions ?? ['...']).flatMap(extension =>
    extension === '...' ? (resolve.extensions ?? []) : extension,
  )
  const crawl = crawlImports(session, { entries, extensions, readsTsconfig: false })
  if (!crawl) return undefined

  const { files, uses } = crawl
  // In a strict ES module Rspack completes no extension.
  if (
    files.some(
      file =>
        file.endsWith('.mjs') ||
        (file.endsWith('.js') && session.engine.project.packages.nearest(dirname(file))?.data.type === 'module'),
    )
  )
    return undefined
  const configs = [...uses.keys()].filter(config => config !== undefined)
  const rules: RuleSetRule[] = []
  const keys = new Set<string>()
  for (const config of configs) {
    const used = uses.get(config)!
    // Rspack goes over a rule's whole table for each import, so it gets only the keys in use.
    const alias = aliasesOf(
      config.paths.filter(({ rule }) => used.rules.has(rule)),
      path => disk.native(path),
    )
    // `x/*` becomes the key `x`, which would also take `x` itself from a package or a shorter key.
    if (Object.keys(alias).some(key => config.table.match(key)?.captured !== undefined && !key.endsWith('$')))
      return undefined
    if ([...used.packages].some(specifier => matchesHostAlias(Object.keys(alias), specifier))) return undefined
    const inner = configs.filter(other => other !== config && contains(config.folder, other.folder))
    rules.push({
      include: disk.native(withSlash(config.folder)),
      exclude: [/[/\\]node_modules[/\\]/, ...inner.map(other => disk.native(withSlash(other.folder)))],
      resolve: { alias },
    })
    for (const key of Object.keys(alias)) keys.add(key)
  }
  module.rules.push(...rules)
  return { files: files.map(file => disk.native(file)), keys: [...keys] }
}

/** Rspack takes the first key that matches, so exact keys and long prefixes come first. */
function aliasesOf(entries: PathsEntry[], native: (path: string) => string): Record<string, string> {
  const rows = entries.flatMap(
    ({ rule: { key }, targets: [target] }): [key: string, target: string, rank: number][] => {
      if (!target) return []
      if (!key.endsWith('*'))
        return [[`${key}$`, native(resolveFrom(target.base, target.pattern)), Number.MAX_SAFE_INTEGER]]
      return key.endsWith('/*') && target.prefix
        ? [[key.slice(0, -2), native(withoutSlash(target.prefix)), key.length]]
        : []
    },
  )
  return Object.fromEntries(rows.sort((a, b) => b[2] - a[2]).map(([key, target]) => [key, target]))
}
