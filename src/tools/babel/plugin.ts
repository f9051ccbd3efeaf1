import type { ConfigAPI, NodePath, PluginObj, PluginPass, types as t } from '@babel/core'
import type { Options } from '../../core/options/options.ts'
import type { Site } from './sites.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { memo } from '../../core/memo.ts'
import { contains } from '../../core/paths.ts'
import { isUrlOrVirtual } from '../../core/specifier.ts'
import { LiveEngine, sharedEngine } from '../../core/live-engine.ts'
import { Rewriter } from '../../emit/specifiers/rewriter.ts'
import { configsOf, fingerprintOf } from './cache.ts'
import { findSites } from './sites.ts'

type Api = ConfigAPI & { addExternalDependency: (path: string) => void }

/** A Babel plugin that rewrites aliases to relative paths. Babel's own types stay out of the signature, since it is optional. */
export function babelPlugin(
  babel: object,
  options: Options = {},
  configFolder: string = process.cwd(),
): { name: string; visitor: object } {
  const api = babel as Api
  const configured = sharedEngine(options, {
    root: /[/\\]node_modules[/\\]/.test(configFolder) ? process.cwd() : configFolder,
  })
  const fingerprint = api.cache.invalidate(() => fingerprintOf(configured)) as unknown as string
  for (const [path] of configsOf(configured)) api.addExternalDependency(path)

  // The folder of the config that lists the plugin is the root, unless that is a preset's somewhere else.
  const engineFor = (file: string, { file: { opts }, cwd }: PluginPass): LiveEngine => {
    const { disk } = configured
    if (contains(disk.inner(configFolder), disk.inner(file))) return configured
    const engine = sharedEngine(options, { root: opts.root ?? cwd })
    engine.catchUp()
    return engine
  }
  const settled = new WeakMap<PluginPass, Set<string>>()
  const run = (program: NodePath<t.Program>, state: PluginPass): void => {
    if (state.filename)
      rewriteAll(
        findSites(program),
        engineFor(state.filename, state),
        state.filename,
        memo(settled, state, () => new Set()),
      )
  }
  // On entering, before other plugins read the imports; on leaving, for those that they have added.
  // The name is all of a plugin that the cache key of @babel/register can hold.
  return { name: `${NAME}:${fingerprint}`, visitor: { Program: { enter: run, exit: run } } } satisfies PluginObj
}

const keyEngines = new Map<string, LiveEngine>()

// babel-jest's cache key is the JSON of Babel's options, taken before any plugin runs. The engine is not shared, so that each worker gets the same key.
Object.defineProperty(babelPlugin, 'toJSON', {
  value: () => fingerprintOf(memo(keyEngines, process.cwd(), () => new LiveEngine({}, { warn() {} }))),
})

/** `settled` holds the specifiers that an earlier pass wrote or left, since no alias may be applied twice. */
function rewriteAll(sites: Site[], engine: LiveEngine, file: string, settled: Set<string>): void {
  const rewriters = {
    import: new Rewriter(engine, file, ['import'], 'output'),
    require: new Rewriter(engine, file, ['require'], 'output'),
  }
  const literals = sites.flatMap(site =>
    literalOf(site.source.node)
      .filter(({ text }) => !settled.has(text))
      .map(literal => ({ ...site, ...literal })),
  )
  const mocked = new Set(literals.filter(({ kind }) => kind === 'mock').map(({ text }) => text))
  const required = new Set(literals.filter(({ kind }) => kind === 'require').map(({ text }) => text))
  for (const { source, kind, isOptional, text, isWhole, write } of literals) {
    // A mock must reach the file that the import of it reaches.
    const rewriter = rewriters[kind === 'mock' ? (required.has(text) ? 'require' : 'import') : kind]
    const result = isWhole ? rewriter.rewrite(text) : { specifier: rewriter.rewriteStart(text) ?? text }
    if (result && 'miss' in result && !isOptional && !mocked.has(text)) throw source.buildCodeFrameError(result.miss)
    const specifier = result && 'specifier' in result ? result.specifier : text
    const isLoadable = kind === 'import' || !isUrlOrVirtual(specifier) || specifier.startsWith('node:')
    if (specifier !== text && isLoadable) write(specifier)
    settled.add(isLoadable ? specifier : text)
  }
}

interface Literal {
  text: string
  /** Otherwise `text` is the start of a computed specifier. */
  isWhole: boolean
  write: (text: string) => void
}

function literalOf(node: t.Node): Literal[] {
  if (node.type === 'BinaryExpression' && node.operator === '+')
    return literalOf(node.left).map(literal => ({ ...literal, isWhole: false }))
  if (node.type === 'TSLiteralType') return literalOf(node.literal)
  if (node.type === 'StringLiteral')
    return [{ text: node.value, isWhole: true, write: value => writeString(node, value) }]
  if (node.type !== 'TemplateLiteral') return []
  const [start] = node.quasis
  const write = (cooked: string): void =>
    void (start.value = { cooked, raw: cooked.replace(/[\\`]|\$(?=\{)/g, '\\$&') })
  return [{ text: start.value.cooked ?? '', isWhole: !node.expressions.length, write }]
}

/** Without `raw`, Babel would print its own quotes and escape every accented letter. */
function writeString(node: t.StringLiteral, value: string): void {
  const quote = String(node.extra?.raw)[0] === "'" ? "'" : '"'
  Object.assign(node, {
    value,
    extra: /['"\\\n\r]/.test(value) ? undefined : { rawValue: value, raw: quote + value + quote },
  })
}
