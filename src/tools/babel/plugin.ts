import type { ConfigAPI, NodePath, PluginObj, PluginPass, types as t } from '@babel/core'
import type { Path } from '../../common/paths.ts'
import type { Options } from '../../core/index.ts'
import type { Site } from '../../edit/sites.ts'
import type { Node } from '../../edit/tree.ts'
import type { Reader } from '../../emit/specifiers/write.ts'
import type { LiveEngine } from '../../host/live-engine.ts'
import { NAME } from '../../common/errors.ts'
import { memo } from '../../common/memo.ts'
import { contains, toPath } from '../../common/paths.ts'
import { isUrlOrVirtual } from '../../common/specifier.ts'
import { IMPORT, REQUIRE } from '../../core/index.ts'
import { findSites } from '../../edit/sites.ts'
import { isCall, memberOf } from '../../edit/tree.ts'
import { Rewriter } from '../../emit/specifiers/rewriter.ts'
import { sharedEngine } from '../../host/live-engine.ts'
import { configsOf, fingerprintOf } from './cache.ts'
import { writeLiteral } from './literals.ts'
import { joinJestCacheKey } from './patches.ts'

type Api = ConfigAPI & { types: typeof t; addExternalDependency: (path: string) => void }

/** Kinds of name that a later tool looks up by rules of its own, or that only TypeScript reads. */
const LEFT_KINDS = ['path', 'ambient', 'augmentation']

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
  const engineFor = (file: Path, state: PluginPass): LiveEngine => {
    if (contains(toPath(configFolder), file)) return configured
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
    const file = toPath(state.filename)
    const sites = findSites({ program: program.node, childKeys: api.types.VISITOR_KEYS })
    const newSites = sites.filter(
      ({ kind, text }) => !LEFT_KINDS.includes(kind) && !written.has(text) && !seen.has(text),
    )
    const results = rewriteAll(newSites, engineFor(file, state), file, program)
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
  file: Path,
  program: NodePath,
): [before: string, after: string][] {
  const rewriters = {
    import: new Rewriter(engine, file, IMPORT, NEXT_TOOL),
    require: new Rewriter(engine, file, REQUIRE, NEXT_TOOL),
  }
  const textsOf = (chosen: Site[]): Set<string> => new Set(chosen.map(({ text }) => text))
  const mocked = textsOf(sites.filter(({ kind }) => kind === 'mock'))
  const required = textsOf(sites.filter(({ kind, isRequire }) => isRequire && kind !== 'mock'))

  return sites.map(site => {
    const { text, kind, literal } = site
    // A mock must reach the file that the import of it reaches.
    const isRequire = kind === 'mock' ? required.has(text) : site.isRequire
    const result = rewriters[isRequire ? 'require' : 'import'].rewrite(site)
    if (result && 'miss' in result && mustExist(site) && !mocked.has(text))
      throw program.hub.buildError(literal as t.Node, result.miss, SyntaxError)
    const specifier = result && 'specifier' in result ? result.specifier : text
    const takesUrl = !isRequire && kind !== 'mock'
    const isLoadable = takesUrl || !isUrlOrVirtual(specifier) || specifier.startsWith('node:')
    if (specifier === text || !isLoadable) return [text, text]
    writeLiteral(literal as t.Node, specifier)
    return [text, specifier]
  })
}

/** Whether the code loads the module, and is not ready for a failure. */
function mustExist({ kind, isOptional, user }: Site): boolean {
  const onlyResolves = isCall(user) && memberOf(user.callee)?.name === 'resolve'
  const names: Node[] = user.type === 'ImportDeclaration' ? user.specifiers : []
  const isType = (name: Node): boolean =>
    name.type === 'ImportSpecifier' && Boolean(name.importKind) && name.importKind !== 'value'
  const importsOnlyTypes = kind === 'type' || (names.length > 0 && names.every(isType))
  return !isOptional && !onlyResolves && !importsOnlyTypes
}
