import type { ConfigAPI, NodePath, PluginObj, PluginPass, types as t } from '@babel/core'
import type { Path } from '../../common/paths.ts'
import type { Options } from '../../core/index.ts'
import type { Site } from '../../edit/sites.ts'
import type { Node } from '../../edit/tree.ts'
import type { Reader } from '../../emit/specifiers/write.ts'
import type { LiveEngine } from '../../host/live-engine.ts'
import { NAME } from '../../common/errors.ts'
import { memo } from '../../common/memo.ts'
import { contains, isAbsolute, toPath } from '../../common/paths.ts'
import { IN_NODE_MODULES, isUrlOrVirtual } from '../../common/specifier.ts'
import { assertSupported } from '../../common/versions.ts'
import { IMPORT, REQUIRE } from '../../core/index.ts'
import { findSites } from '../../edit/sites.ts'
import { isCall, memberOf } from '../../edit/tree.ts'
import { asUrl } from '../../emit/specifiers/file-names.ts'
import { Rewriter } from '../../emit/specifiers/rewriter.ts'
import { sharedEngine } from '../../host/live-engine.ts'
import { configsOf, fingerprintOf } from './cache.ts'
import { writeLiteral } from './literals.ts'
import { joinJestCacheKey } from './patches.ts'

type Api = ConfigAPI & { types: typeof t; addExternalDependency?: (path: string) => void }

/** Kinds of name that a later tool looks up by its own rules, or that only TypeScript reads. */
const LEFT_KINDS = ['path', 'ambient', 'augmentation']

/** The tool that loads Babel's output adds extensions by itself. */
const NEXT_TOOL: Reader = { ending: 'as-written', readsOutput: true }
/**
 * The key under which a file stores the specifiers that we wrote, so that no alias is applied twice. A preset may list
 * the plugin too, or another copy of it.
 */
const WRITTEN = Symbol.for(`${NAME}:written`)

/**
 * A Babel plugin that rewrites aliases to relative paths. The signature avoids Babel's types, since Babel is optional.
 *
 * @example
 * module.exports = { plugins: ['unplugin-aliases/babel'] }
 */
export function babelPlugin(
  babel: object,
  options: Options = {},
  configFolder: string = process.cwd(),
): { name: string; visitor: object } {
  const api = babel as Api
  assertSupported('Babel', api.version)
  const configured = sharedEngine(options, { root: IN_NODE_MODULES.test(configFolder) ? process.cwd() : configFolder })
  const fingerprint = api.cache.invalidate(() => fingerprintOf(configured)) as unknown as string
  // Babel has this method from 7.17 on.
  for (const [path] of configsOf(configured)) api.addExternalDependency?.(path)

  // The root is the folder of the config that lists the plugin, unless that is a preset somewhere else.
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
    const results = rewriteAll(newSites, engineFor(file, state), file, program, isForNode(state))
    for (const [before, after] of results) (after === before ? seen : written).add(after)
  }
  // It runs on enter, before other plugins read the imports, and on exit, for those that they added. The fingerprint is
  // in the name, since @babel/register keys its cache by nothing else of a plugin.
  return { name: `${NAME}:${fingerprint}`, visitor: { Program: { enter: run, exit: run } } } satisfies PluginObj
}

joinJestCacheKey(babelPlugin)

/** The specifiers that one instance of the plugin left unchanged. Another instance may have options that match them. */
const seenBy = new WeakMap<PluginPass, Set<string>>()

/**
 * Whether the file's imports go to Node as they are. A bundler or Jest says what it supports, and Babel's plugins for
 * other module systems leave this mark.
 */
function isForNode({ file }: PluginPass): boolean {
  const isConverted = (file as unknown as Map<string, unknown>).get('@babel/plugin-transform-modules-*') !== undefined
  return !isConverted && file.opts.caller?.supportsStaticESM === undefined
}

/** Rewrites the sites. Returns each specifier before and after. */
function rewriteAll(
  sites: Site[],
  engine: LiveEngine,
  file: Path,
  program: NodePath,
  importsUrls: boolean,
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
    // A mock must reach the same file as the import that it replaces.
    const isRequire = kind === 'mock' ? required.has(text) : site.isRequire
    const result = rewriters[isRequire ? 'require' : 'import'].rewrite(site)
    if (result && 'miss' in result && mustExist(site) && !mocked.has(text))
      throw program.hub.buildError(literal as t.Node, result.miss, SyntaxError)
    const specifier = result && 'specifier' in result ? result.specifier : text
    const takesUrl = !isRequire && kind !== 'mock'
    const isLoadable = takesUrl || !isUrlOrVirtual(specifier) || specifier.startsWith('node:')
    if (specifier === text || !isLoadable) return [text, text]
    const isOnOtherDrive = specifier[1] === ':' && isAbsolute(specifier)
    const name = importsUrls && takesUrl && isOnOtherDrive ? asUrl(specifier) : specifier
    writeLiteral(literal as t.Node, name)
    return [text, name]
  })
}

/** Whether the code loads the module, and does not handle a failure. */
function mustExist({ kind, isOptional, user }: Site): boolean {
  const onlyResolves = isCall(user) && memberOf(user.callee)?.name === 'resolve'
  const names: Node[] = user.type === 'ImportDeclaration' ? user.specifiers : []
  const isType = (name: Node): boolean =>
    name.type === 'ImportSpecifier' && Boolean(name.importKind) && name.importKind !== 'value'
  const importsOnlyTypes = kind === 'type' || (names.length > 0 && names.every(isType))
  return !isOptional && !onlyResolves && !importsOnlyTypes
}
