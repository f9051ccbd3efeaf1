import type { InputOptions } from 'rolldown'
import type { Plugin } from 'rollup'
import type { Options } from '../../core/index.ts'
import type { HostTraits } from '../rollup/resolve.ts'
import { NAME } from '../../common/errors.ts'
import { memo } from '../../common/memo.ts'
import { assertSupported } from '../../common/versions.ts'
import { isAliasPlugin, precedencePlugin } from '../rollup/alias-plugin.ts'
import { computedPlugin } from '../rollup/computed.ts'
import { libraryPlugin } from '../rollup/library.ts'
import { vuePlugin } from '../rollup/patches/vue.ts'
import { Rebuilds } from '../rollup/watch.ts'
import { namedTsconfig } from '../shared/named-tsconfig.ts'
import { Session } from '../shared/session.ts'
import { styleResolver } from '../shared/style-resolver.ts'
import { beforeDtsPlugin, isDtsPlugin } from './dts-plugin.ts'
import { resolverPlugin } from './resolve.ts'
import { createStage } from './transpile.ts'
import { tsconfigIn } from './tsconfig.ts'

export function rolldownPlugins(options: Options): Plugin[] {
  const builds = new Map<string, { traits: HostTraits; rebuilds: Rebuilds }>()
  const buildFor = (input: InputOptions): { traits: HostTraits; rebuilds: Rebuilds } => {
    const { cwd = process.cwd(), resolve = {}, plugins } = input
    const host = {
      root: cwd,
      extensions: resolve.extensions,
      preserveSymlinks: resolve.symlinks === false,
      tsconfig: namedTsconfig('tsconfig', tsconfigIn(input), { folder: cwd, plugins }),
    }
    return memo(builds, JSON.stringify(host), () => {
      const session = new Session(options, host)
      return {
        traits: { session, readsTsconfig: true, forwardSlashes: false, resolverFilters: [], externals: [] },
        rebuilds: new Rebuilds(session),
      }
    })
  }

  // Rolldown reads each hook's filter after `options`, so the plugins that need the root are created there.
  const setup: Plugin = {
    name: NAME,
    options(rollupInput) {
      const { rolldownVersion } = this.meta as { rolldownVersion?: string }
      if (rolldownVersion) assertSupported('Rolldown', rolldownVersion)
      const input = rollupInput as unknown as InputOptions
      const { traits, rebuilds } = buildFor(input)
      rebuilds.catchUp(this.meta.watchMode)
      const plugins = ([input.plugins] as unknown[]).flat(Infinity) as (Plugin | undefined)[]
      const stage = createStage(traits.session, input)
      const library = libraryPlugin(() => traits.session)
      const own = [
        setup,
        resolverPlugin(input, traits, rebuilds, rolldownVersion),
        ...(plugins.some(isAliasPlugin) ? [precedencePlugin(() => traits)] : []),
        computedPlugin(() => traits.session),
        vuePlugin(() => styleResolver(traits.session)),
        ...stage.plugins,
        library,
      ]
      // In watch mode, the list still holds our plugins from the previous build.
      const rest = plugins.filter(plugin => !plugin?.name?.startsWith(`${NAME}:`))
      const isSetup = (plugin: Plugin | undefined): boolean => plugin?.options === setup.options
      const first = rest.some(isDtsPlugin) ? [beforeDtsPlugin(traits.session)] : []
      const placed = [...first, ...(rest.some(isSetup) ? rest : [setup, ...rest])]
      return {
        ...(library.options.call(this, rollupInput) ?? rollupInput),
        plugins: placed.flatMap(plugin => (isSetup(plugin) ? own : stage.adapt(plugin))) as Plugin[],
      }
    },
  }
  return [setup]
}
