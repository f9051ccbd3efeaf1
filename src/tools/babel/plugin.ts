import type { ConfigAPI, NodePath, PluginObj, PluginPass, types as t } from '@babel/core'
import type { LiveEngine } from '../../core/live-engine.ts'
import type { Options } from '../../core/options/options.ts'
import type { Reader } from '../../emit/specifiers/write.ts'
import type { Site } from './sites.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { sharedEngine } from '../../core/live-engine.ts'
import { memo } from '../../core/memo.ts'
import { contains } from '../../core/paths.ts'
import { isUrlOrVirtual } from '../../core/specifier.ts'
import { Rewriter } from '../../emit/specifiers/rewriter.ts'
import { configsOf, fingerprintOf, joinJestCacheKey } from './cache.ts'
import { literalOf } from './literals.ts'
import { findSites } from './sites.ts'

type Api = ConfigAPI & { addExternalDependency: (path: string) => void }

/** Whoever loads Babel's output completes names by itself. */
const NEXT_TOOL: Reader = { ending: 'as-written', readsOutput: true }
/** `/app/node_modules/preset`, with either slash. */
const INSTALLED = /[/\\]node_modules[/\\]/
/**
 * The key, among a file's values, of the specifiers that were written into it, since no alias may be applied twice.
 * A preset may list the plugin as well, or another copy of it.
 */
const WRITTEN = Symbol.for(`${NAME}:written`)

/** A Babel plugin that rewrites aliases to relative paths. Babel's own types stay out of the signature, since it is optional. */
export function babelPlugin(
  babel: object,
  options: Options = {},
  configFolder: string = process.cwd(),
): { name: string; visitor: object } {
  const api = babel as Api
  const configured = sharedEngine(options, { root: INSTALLED.test(configFolder) ? process.cwd() : configFolder })
  const fingerprint = api.cache.invalidate(() => fingerprintOf(configured)) as unknown as string
  for (const [path] of configsOf(configured)) api.addExternalDependency(path)

  // The folder of the config that lists the plugin is the root, unless that is a preset's somewhere else.
  const engineFor = (file: string, state: PluginPass): LiveEngine => {
    const { disk } = configured
    if (contains(disk.inner(configFolder), disk.inner(file))) return configured
    const engine = sharedEngine(options, { root: state.file.opts.root ?? state.cwd })
    engine.catchUp()
    return engine
  }
  const run = (program: NodePath<t.Program>, state: PluginPass): void => {
    if (!state.filename) return
    const values = state.file as unknown as Map<symbol, Set<string>>
    const written = values.get(WRITTEN) ?? new Set()
    values.set(WRITTEN, written)
    const seen = memo(seenBy, state, () => new Set<string>())
    const isNew = (text: string): boolean => !written.has(text) && !seen.has(text)
    const results = rewriteAll(findSites(program), engineFor(state.filename, state), state.filename, isNew)
    for (const [before, after] of results) (after === before ? seen : written).add(after)
  }
  // On entering, before other plugins read the imports; on leaving, for those that they have added.
  // The name is all of a plugin that the cache key of @babel/register can hold.
  return { name: `${NAME}:${fingerprint}`, visitor: { Program: { enter: run, exit: run } } } satisfies PluginObj
}

joinJestCacheKey(babelPlugin)

/** The specifiers that one listing of the plugin has left as they were. Another may have options that cover them. */
const seenBy = new WeakMap<PluginPass, Set<string>>()

/** Returns each specifier that was looked at, with what it is now. */
function rewriteAll(
  sites: Site[],
  engine: LiveEngine,
  file: string,
  isNew: (text: string) => boolean,
): [before: string, after: string][] {
  const rewriters = {
    import: new Rewriter(engine, file, ['import'], NEXT_TOOL),
    require: new Rewriter(engine, file, ['require'], NEXT_TOOL),
  }
  const literals = sites.flatMap(site => {
    const literal = literalOf(site.source.node)
    return literal && isNew(literal.text) ? { ...site, ...literal } : []
  })
  const textsOf = (kind: Site['kind']): Set<string> =>
    new Set(literals.filter(literal => literal.kind === kind).map(({ text }) => text))
  const [mocked, required] = [textsOf('mock'), textsOf('require')]

  return literals.map(({ source, kind, isOptional, text, isWhole, write }) => {
    // A mock must reach the file that the import of it reaches.
    const isRequire = kind === 'require' || (kind === 'mock' && required.has(text))
    const rewriter = isRequire ? rewriters.require : rewriters.import
    const result = isWhole ? rewriter.rewrite(text) : { specifier: rewriter.rewriteStart(text) ?? text }
    if (result && 'miss' in result && !isOptional && !mocked.has(text)) throw source.buildCodeFrameError(result.miss)
    const specifier = result && 'specifier' in result ? result.specifier : text
    const isLoadable = kind === 'import' || !isUrlOrVirtual(specifier) || specifier.startsWith('node:')
    if (specifier === text || !isLoadable) return [text, text]
    write(specifier)
    return [text, specifier]
  })
}
