// Packages that are reached through an alias, and Vite's pre-bundling of dependencies.
import type { PluginContext } from 'rollup'
import type { DevEnvironment, Plugin } from 'vite'
import type { Options } from '../../core/options/options.ts'
import type { Answer } from '../../core/types.ts'
import type { Resolved, ResolveOptions } from '../rollup/resolve.ts'
import type { ViteState } from './state.ts'
import { NAME, unlessBroken } from '../../core/diagnostics/errors.ts'
import { Engine } from '../../core/engine.ts'
import { isJavaScript } from '../../core/scripts.ts'
import { packageNameOf } from '../../core/specifier.ts'
import { standInImporter, toId } from '../rollup/resolve.ts'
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
  const { disk, project } = session.engine
  const path = answer.kind === 'file' ? disk.inner(answer.path) : undefined
  if (path ? !project.isInstalled(path) || !isJavaScript(path) : !options.scan) return null
  const request =
    answer.kind === 'package'
      ? answer.request
      : path!.slice(path!.lastIndexOf('/node_modules/') + '/node_modules/'.length)
  const resolveTarget = async (scan: boolean): Promise<string | undefined> =>
    answer.kind === 'file'
      ? toId(traits, answer.path)
      : (
          await context.resolve(request, standInImporter(traits, answer.from), {
            skipSelf: true,
            custom: { [NAME]: {} },
            ...{ scan },
          })
        )?.id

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
  const info = optimizer.registerMissingImport(request, file)
  return hidden ?? { id: optimizer.getOptimizedDepId(info) }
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
        if (!rules.length) return void (exclude = [])
        const text = JSON.stringify(rules.map(rule => [rule.key, rule.targets]))
        exclude = [`${NAME}:${process.getBuiltinModule('node:crypto').hash('sha1', text)}`]
        return { optimizeDeps: { exclude } }
      },
    },
    configEnvironment: name => (name !== 'client' && exclude.length ? { optimizeDeps: { exclude } } : undefined),
  }
}
