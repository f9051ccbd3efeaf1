// In dev, Vite uses the text of a specifier to decide whether Node loads it, before any plugin is asked.
import type { Plugin, PluginContext } from 'rollup'
import type { Environment } from 'vite'
import type { Path } from '../../common/paths.ts'
import type { PackageAnswer } from '../../core/index.ts'
import type { ViteState } from './state.ts'
import { AliasError, NAME } from '../../common/errors.ts'
import { dirname } from '../../common/paths.ts'
import { isBuiltin, packageNameOf } from '../../common/specifier.ts'
import { Engine } from '../../core/index.ts'
import { quotedNames } from '../../edit/quoted-names.ts'
import { rewriteImports } from '../../edit/rewrite.ts'
import { transformResultOf } from '../rollup/computed.ts'
import { spelledForApp } from '../../host/spelling.ts'
import { toId } from '../rollup/resolve.ts'
import { importerFor } from '../shared/importers.ts'
import { environmentOf } from './state.ts'

/** A prefix for an alias that has the same name as a package or a built-in module. */
const KEEP_INTERNAL = `/@${NAME}/`

const PROXY = `/__${NAME}__.js?package=`

/** `kit/style.css`, `kit/Button.vue` */
const NOT_FOR_NODE = /\.(?:css|s[ac]ss|less|json|svg|vue|svelte)$/

/**
 * The id of a module that only re-exports an aliased package. It is in the folder that the package is found from, so
 * Vite can leave its import to Node.
 */
export function externalProxyId(
  { session, traits, config, issued, isVitest }: ViteState,
  environment: Environment | undefined,
  answer: PackageAnswer,
): string | undefined {
  const { disk } = session.engine
  const folder = session.engine.packages.find(packageNameOf(answer.request) ?? '', answer.from)
  const isInstalled = folder !== undefined && session.engine.isInstalled(disk.real(folder))
  const isNodes = isBuiltin(answer.request) || (isInstalled && !NOT_FOR_NODE.test(answer.request))
  // Vitest decides this instead of Vite, and uses the resolved file.
  const bundlesAll = (environment?.config.resolve ?? config.ssr).noExternal === true || isVitest
  if (!isNodes || bundlesAll || answer.query) return undefined
  const suffix = PROXY + encodeURIComponent(answer.request)
  const id = toId(traits, spelledForApp(session.engine, answer.from)) + suffix
  // Vite asks again by the module's URL, which is relative to the root or starts with `/@fs`.
  const url = id.startsWith(`${config.root}/`)
    ? id.slice(config.root.length)
    : process.getBuiltinModule('node:path').posix.join('/@fs', id)
  for (const name of [id, url]) issued.proxies.set(name, { id, request: answer.request })
  return id
}

export function ssrPlugin(stateOf: (context: PluginContext) => ViteState): Plugin {
  return {
    name: `${NAME}:ssr`,
    load(id, ...[options]: unknown[]) {
      if (!(options as { ssr?: boolean } | undefined)?.ssr) return null
      const { proxies, misses } = stateOf(this).issued
      if (misses.has(id)) throw new AliasError(misses.get(id)!)
      const proxy = proxies.get(id)
      if (!proxy) return null
      const request = JSON.stringify(proxy.request)
      return `import * as all from ${request}\nexport * from ${request}\nexport default all.default\n`
    },
    transform(code, id, options) {
      const state = stateOf(this)
      if (!(options as { ssr?: boolean } | undefined)?.ssr || state.issued.proxies.has(id)) return null
      const importer = importerFor(state.session.engine, id)
      const isAtRisk = (specifier: string): boolean =>
        wouldBeLeftToNode(state, environmentOf(this), specifier, importer)
      if (!quotedNames(code).some(({ text }) => isAtRisk(text))) return null
      const rewritten = rewriteImports({ code, file: 'module.js' }, ({ kind, text }) => {
        if ((kind !== 'import' && kind !== 'dynamic') || !isAtRisk(text)) return undefined
        state.issued.internalNames.set(KEEP_INTERNAL + text, text)
        return KEEP_INTERNAL + text
      })
      return transformResultOf(rewritten)
    },
  }
}

/** Whether the specifier is an alias that Vite would mistake for the built-in or installed package of that name. */
function wouldBeLeftToNode(
  state: ViteState,
  environment: Environment | undefined,
  specifier: string,
  importer: Path,
): boolean {
  const { session, config } = state
  const { external, noExternal } = environment?.config.resolve ?? config.ssr
  // Vitest sets `noExternal`, and Vite then leaves no package to Node (8.0, `createIsConfiguredAsExternal`).
  if (noExternal === true && !isBuiltin(specifier)) return false
  const name = packageNameOf(specifier)
  if (!name) return false
  const isExternalByUser = Array.isArray(external) && (external.includes(name) || external.includes(specifier))
  if (isExternalByUser) return false
  const { engine } = session
  const starts = [dirname(engine.importer(importer).path), engine.root]
  if (!isBuiltin(specifier) && !starts.some(from => seesPackage(engine, name, from))) return false
  const answer = session.ask({ specifier, importer, conditions: state.conditions(environment, true, false) })
  return answer !== undefined && answer.kind !== 'missing'
}

/** Whether a package is installed. Aliases such as `@ui/Button` look like scoped packages, so the scope is sought first. */
function seesPackage({ packages }: Engine, name: string, from: Path): boolean {
  const hasScope =
    name[0] !== '@' || Boolean(process.versions.pnp) || packages.find(name.split('/')[0], from) !== undefined
  return hasScope && packages.find(name, from) !== undefined
}
