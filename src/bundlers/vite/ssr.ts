// In dev, Vite decides what Node loads itself from the specifier's text, before any plugin is asked.
import type { Plugin, PluginContext, SourceMapInput } from 'rollup'
import type { Environment } from 'vite'
import type { PackageAnswer } from '../../core/types.ts'
import type { ViteState } from './state.ts'
import { AliasError, NAME } from '../../core/diagnostics/errors.ts'
import { dirname } from '../../core/paths.ts'
import { isBuiltin, packageNameOf } from '../../core/specifier.ts'
import { findSpecifiersIfValid } from '../../edit/find.ts'
import { rename, splice } from '../../edit/splice.ts'
import { quotedNames } from '../shared/quoted-names.ts'
import { toId } from '../rollup/resolve.ts'
import { environmentOf } from './state.ts'

/** Put before an alias that shares its name with a package or a built-in module. */
const KEEP_INTERNAL = `/@${NAME}/`

const PROXY = `/__${NAME}__.js?package=`

/** `kit/style.css`, `kit/Button.vue` */
const NOT_FOR_NODE = /\.(?:css|s[ac]ss|less|json|svg|vue|svelte)$/

/** A module in the folder that the package is looked up from, whose plain import of it Vite can leave to Node. */
export function externalProxyId(
  { session, traits, config, issued, isVitest }: ViteState,
  environment: Environment | undefined,
  answer: PackageAnswer,
): string | undefined {
  const { disk, project } = session.engine
  const folder = project.packages.find(packageNameOf(answer.request) ?? '', disk.inner(answer.from))
  const isInstalled = folder !== undefined && project.isInstalled(disk.real(folder))
  const isNodes = isBuiltin(answer.request) || (isInstalled && !NOT_FOR_NODE.test(answer.request))
  // Vitest takes over from Vite here, and goes by the resolved file.
  const bundlesAll = (environment?.config.resolve ?? config.ssr).noExternal === true || isVitest
  if (!isNodes || bundlesAll || answer.query) return undefined
  const suffix = PROXY + encodeURIComponent(answer.request)
  const id = toId(traits, answer.from) + suffix
  // Vite asks again by the module's URL, which is relative to the root or starts with `/@fs`.
  const url = id.startsWith(`${config.root}/`)
    ? id.slice(config.root.length)
    : process.getBuiltinModule('node:path').posix.join('/@fs', id)
  for (const spelling of [id, url]) issued.proxies.set(spelling, { id, request: answer.request })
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
      const importer = state.session.importerFor(id)
      const isAtRisk = (specifier: string): boolean =>
        wouldBeLeftToNode(state, environmentOf(this), specifier, importer)
      if (!quotedNames(code).some(({ text }) => isAtRisk(text))) return null
      const atRisk = findSpecifiersIfValid(code, 'module.js').filter(
        ({ kind, text }) => (kind === 'import' || kind === 'dynamic') && isAtRisk(text),
      )
      for (const { text } of atRisk) state.issued.internalNames.set(KEEP_INTERNAL + text, text)
      const spliced = splice(
        code,
        atRisk.map(specifier => rename(code, specifier, KEEP_INTERNAL + specifier.text)),
      )
      return { code: spliced.toString(), map: spliced.generateMap({ hires: 'boundary' }) as SourceMapInput }
    },
  }
}

/** Whether the specifier is an alias that Vite would take for the built-in or installed package of that name. */
function wouldBeLeftToNode(
  state: ViteState,
  environment: Environment | undefined,
  specifier: string,
  importer: string,
): boolean {
  const { session, config } = state
  const name = packageNameOf(specifier)
  if (!name) return false
  const { external } = environment?.config.resolve ?? config.ssr
  const isExternalByUser = Array.isArray(external) && (external.includes(name) || external.includes(specifier))
  if (isExternalByUser) return false
  const { packages, settings } = session.engine.project
  const starts = [dirname(session.engine.importer(importer).path), settings.root]
  if (!isBuiltin(specifier) && !starts.some(from => packages.find(name, from))) return false
  const answer = session.ask({ specifier, importer, conditions: state.conditions(environment, true, false) })
  return answer !== undefined && answer.kind !== 'missing'
}
