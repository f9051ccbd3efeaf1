// Packages that are reached through an alias, and Vite's pre-bundling of dependencies.
import type { PluginContext } from 'rollup'
import type { DevEnvironment, Plugin } from 'vite'
import type { Options } from '../../core/options/options.ts'
import type { Answer, FileAnswer } from '../../core/types.ts'
import type { Resolved, ResolveOptions } from '../rollup/resolve.ts'
import type { Session } from '../shared/session.ts'
import type { ViteState } from './state.ts'
import { NAME, unlessBroken } from '../../core/diagnostics/errors.ts'
import { Engine } from '../../core/engine.ts'
import { isJavaScript } from '../../core/scripts.ts'
import { packageNameOf } from '../../core/specifier.ts'
import { passOn, standInImporter, toId } from '../rollup/resolve.ts'
import { environmentOf } from './state.ts'

/**
 * Left alone, the scan would bundle such a package under the alias's name, and the page would then ask for it under its own.
 * So it is registered under its own name here, and hidden from the scan.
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
    if (answer.kind === 'file') return toId(traits, answer.path)
    const resolved = await passOn(context, request, standInImporter(traits, answer.from), { scan })
    return resolved?.id
  }

  const file = await resolveTarget(true)
  if (!file?.includes('/node_modules/') || !isJavaScript(file)) return null
  const hidden = options.scan ? { id: `\0${request}`, external: true } : null
  const optimizer = (server?.environments?.[environmentOf(context)?.name ?? ''] as DevEnvironment | undefined)
    ?.depsOptimizer
  if (!optimizer) {
    // Vite 5 keeps its optimizer private. An ordinary request registers the package as soon as the scan is over.
    if (options.scan) resolveTarget(false).catch(() => {})
    return hidden
  }
  const { exclude = [], noDiscovery } = optimizer.options
  if (noDiscovery || exclude.includes(request) || exclude.includes(packageNameOf(request) ?? '')) return hidden
  // Typed, but not documented (Vite 8.4, `DepsOptimizer` in src/node/optimizer/index.ts).
  const info = optimizer.registerMissingImport(request, file)
  return hidden ?? { id: optimizer.getOptimizedDepId(info) }
}

/** The file's path from its package's name on. */
function installedScriptOf({ engine }: Session, answer: FileAnswer): string | undefined {
  const path = engine.disk.inner(answer.path)
  return engine.project.isInstalled(path) && isJavaScript(path) ? path.split('/node_modules/').at(-1) : undefined
}

/**
 * The `alias` option applies inside pre-bundled dependencies, so their cache must end when it changes.
 * Vite keys that cache by `optimizeDeps.exclude`, where a name that no package can have does no harm.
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
        const rules = unlessBroken(() => engine.project.alias.rules) ?? []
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
