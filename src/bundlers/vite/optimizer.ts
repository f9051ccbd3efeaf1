// Makes Vite's dependency pre-bundling work for packages that are reached through an alias.
import type { PluginContext } from 'rollup'
import type { Plugin } from 'vite'
import type { Answer, FileAnswer, Options } from '../../core/index.ts'
import type { Resolved, ResolveOptions } from '../rollup/resolve.ts'
import type { Session } from '../shared/session.ts'
import type { ViteState } from './state.ts'
import { NAME, unlessBroken } from '../../common/errors.ts'
import { isJavaScript } from '../../common/scripts.ts'
import { packageNameOf } from '../../common/specifier.ts'
import { Engine } from '../../core/index.ts'
import { spelledForApp } from '../../host/spelling.ts'
import { passOn, standInImporter, toId } from '../rollup/resolve.ts'
import { optimizerOf, registerDependency } from './patches/deps-optimizer.ts'
import { environmentOf } from './state.ts'

/**
 * Registers an aliased package under its own name, and hides it from the scan. Otherwise the scan would bundle it under
 * the alias, and the page would then ask for it under its own name.
 */
export async function prebundle(
  context: PluginContext,
  { session, traits, server }: ViteState,
  answer: Answer,
  options: ResolveOptions,
): Promise<Resolved> {
  if ((answer.kind !== 'file' && answer.kind !== 'package') || answer.query) return null
  const request = answer.kind === 'file' ? installedScriptOf(session, answer) : answer.request
  // Outside the scan, Vite's resolver registers a package itself.
  if (!request || (answer.kind === 'package' && !options.scan)) return null
  const resolveTarget = async (scan: boolean): Promise<string | undefined> => {
    if (answer.kind === 'file') return toId(traits, spelledForApp(session.engine, answer.path))
    const importer = standInImporter(traits, spelledForApp(session.engine, answer.from))
    const resolved = await passOn(context, request, importer, { scan })
    return resolved?.id
  }

  const file = await resolveTarget(true)
  if (!file?.includes('/node_modules/') || !isJavaScript(file)) return null
  const hidden = options.scan ? { id: `\0${request}`, external: true } : null
  const optimizer = optimizerOf(server, environmentOf(context)?.name)
  if (!optimizer) {
    // Vite 5 keeps its optimizer private. An ordinary request registers the package as soon as the scan is over.
    if (options.scan) resolveTarget(false).catch(() => {})
    return hidden
  }
  const { exclude = [], noDiscovery } = optimizer.options
  if (noDiscovery || exclude.includes(request) || exclude.includes(packageNameOf(request) ?? '')) return hidden
  const id = registerDependency(optimizer, request, file)
  return hidden ?? { id }
}

/** The path of an installed script, starting with its package's name. */
function installedScriptOf({ engine }: Session, answer: FileAnswer): string | undefined {
  const path = answer.path
  return engine.isInstalled(path) && isJavaScript(path) ? path.split('/node_modules/').at(-1) : undefined
}

/**
 * Clears the cache of pre-bundled dependencies when the `alias` option changes, since that option applies inside them.
 * The cache key includes `optimizeDeps.exclude`, so we add a name there that no package can have.
 */
export function optimizerCachePlugin(options: Options): Plugin {
  let exclude: string[] = []
  return {
    name: `${NAME}:optimizer`,
    apply: 'serve',
    config: {
      order: 'post',
      handler({ root }) {
        const engine = new Engine(options, { root, warn: () => {} })
        const rules = unlessBroken(() => engine.optionRules.alias) ?? []
        exclude = []
        if (!rules.length) return undefined
        const text = JSON.stringify(rules.map(rule => [rule.key, rule.targets]))
        exclude = [`${NAME}:${process.getBuiltinModule('node:crypto').hash('sha1', text)}`]
        return { optimizeDeps: { exclude } }
      },
    },
    configEnvironment: name => (name !== 'client' && exclude.length ? { optimizeDeps: { exclude } } : undefined),
  }
}
