import type { InputOptions, NormalizedInputOptions } from 'rolldown'
import type { Plugin } from 'rollup'
import type { Options } from '../../core/options/options.ts'
import type { HostTraits, ResolveOptions } from '../rollup/resolve.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { memo } from '../../core/memo.ts'
import { isAbsolute, withForwardSlashes } from '../../core/paths.ts'
import { matchesHostAlias } from '../shared/host-alias.ts'
import { Session } from '../shared/session.ts'
import { deliver, isOurs, isRequire } from '../rollup/resolve.ts'
import { filtersOfOtherResolvers } from '../rollup/other-resolvers.ts'
import { rebuildHooks, Rebuilds } from '../rollup/watch.ts'
import { computedPlugin } from '../rollup/computed.ts'
import { createStage } from './transpile.ts'

export function rolldownPlugins(options: Options): Plugin[] {
  // Rolldown reads each hook's filter after `options`, so the plugins that need the root are made there.
  const builds = new Map<string, { traits: HostTraits; rebuilds: Rebuilds }>()
  const setup: Plugin = {
    name: NAME,
    options(rollupInput) {
      const input = rollupInput as unknown as InputOptions
      const { cwd = process.cwd(), resolve = {} } = input
      const { traits, rebuilds } = memo(builds, JSON.stringify([cwd, resolve.extensions, resolve.symlinks]), () => {
        const session = new Session(options, {
          root: cwd,
          extensions: resolve.extensions,
          preserveSymlinks: resolve.symlinks === false,
        })
        return {
          traits: { session, readsTsconfig: true, forwardSlashes: false, resolverFilters: [] },
          rebuilds: new Rebuilds(session),
        }
      })
      rebuilds.catchUp(this.meta.watchMode)
      const plugins = ([input.plugins] as unknown[]).flat(Infinity)
      const stage = createStage(traits.session, input)
      const own = [
        setup,
        resolverPlugin(input, traits, rebuilds),
        computedPlugin(() => traits.session),
        ...stage.plugins,
      ]
      const rest = plugins.filter(plugin => !(plugin as Plugin | undefined)?.name?.startsWith(`${NAME}:`))
      const isSetup = (plugin: unknown): boolean => (plugin as Plugin | undefined)?.options === setup.options
      const placed = rest.some(isSetup) ? rest : [setup, ...rest]
      return {
        ...rollupInput,
        plugins: placed.flatMap(plugin => (isSetup(plugin) ? own : stage.adapt(plugin))) as Plugin[],
      }
    },
  }
  return [setup]
}

function resolverPlugin(input: InputOptions, traits: HostTraits, rebuilds: Rebuilds): Plugin {
  const { session } = traits
  const aliasKeys = Object.keys(input.resolve?.alias ?? {})
  let conditions = { import: ['import'], require: ['require'] }
  return {
    name: `${NAME}:resolve`,
    ...rebuildHooks(() => rebuilds),
    buildStart(normalized) {
      const { platform, plugins } = normalized as unknown as NormalizedInputOptions
      const names = input.resolve?.conditionNames ?? (platform === 'neutral' ? [] : [platform ?? 'browser'])
      conditions = { import: ['import', ...names], require: ['require', ...names] }
      traits.resolverFilters = [
        ...filtersOfOtherResolvers(plugins as Plugin[]),
        ...(aliasKeys.some(key => isAbsolute(withForwardSlashes(key))) ? [/./] : []),
      ]
      return rebuilds.start(this)
    },
    resolveId(specifier, importerId, hookOptions) {
      const resolveOptions = hookOptions as ResolveOptions
      if (
        isOurs(resolveOptions) ||
        specifier[0] === '\0' ||
        matchesHostAlias(aliasKeys, specifier) ||
        (!importerId && session.isEntryFile(specifier, input.cwd))
      )
        return null
      const requestType = resolveOptions.kind === 'new-url' ? ('url' as const) : undefined
      const importRequest = {
        specifier,
        importer: session.importerFor(importerId),
        conditions: conditions[isRequire(resolveOptions) ? 'require' : 'import'],
        requestType,
      }
      return deliver(this, traits, importRequest, session.ask(importRequest), resolveOptions)
    },
  }
}
