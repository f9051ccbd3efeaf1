import type { Environment, ResolvedConfig, ViteDevServer } from 'vite'
import type { Options } from '../../core/index.ts'
import type { ExternalTest } from '../rollup/external.ts'
import type { HostTraits } from '../rollup/resolve.ts'
import type { Framework } from '../shared/framework.ts'
import type { HostAlias } from '../shared/host-alias.ts'
import { memo } from '../../common/memo.ts'
import { externalsForPaths } from '../rollup/external.ts'
import { ANY_ID, filtersOfOtherResolvers } from '../rollup/other-resolvers.ts'
import { Rebuilds } from '../rollup/watch.ts'
import { hostAliasesOf } from '../shared/host-alias.ts'
import { Session } from '../shared/session.ts'
import { tsconfigOf } from './tsconfig.ts'

const VITE_EXTENSIONS = ['.mjs', '.js', '.mts', '.ts', '.jsx', '.tsx', '.json']

/** Vitest adds one of these to each server. A `test` block proves nothing: one config often serves Vite too. */
const VITEST_PLUGINS = ['vitest', 'vitest:project', 'vitest:config']

const hasDefaultExtensions = ({ resolve }: ResolvedConfig): boolean =>
  resolve.extensions.join() === VITE_EXTENSIONS.join()

/** The environment of a hook call. Vite 5 has none. */
export const environmentOf = (context: object): Environment | undefined =>
  (context as { environment?: Environment }).environment

/** What the plugins know about one resolved Vite config. */
export class ViteState {
  readonly session: Session
  readonly traits: HostTraits
  /** The user's `resolve.alias`, without the entries that Vite adds for its client. */
  readonly hostAliases: HostAlias[]
  readonly isVitest: boolean
  readonly rebuilds: Rebuilds | undefined
  /** Requests that we have answered and are passing on, so that no rule applies twice. */
  readonly decided: string[] = []
  /** The ids that we made up. A browser can send any text, so only these are accepted, and only on the server side. */
  readonly issued = {
    proxies: new Map<string, { id: string; request: string }>(),
    /** The alias that each internal name stands for. */
    internalNames: new Map<string, string>(),
    /** The error message for each missing module. */
    misses: new Map<string, string>(),
  }

  server: ViteDevServer | undefined
  close: (() => void) | undefined
  private readonly environmentTraits = new WeakMap<Environment, HostTraits>()
  private readonly conditionLists = new Map<unknown, Record<'import' | 'require', string[]>>()

  constructor(
    options: Options,
    readonly config: ResolvedConfig,
    framework?: Framework,
  ) {
    const { extensions, preserveSymlinks, alias } = config.resolve
    const isBuild = config.command === 'build'
    this.session = new Session(options, {
      root: config.root,
      framework,
      preserveSymlinks,
      extensions: hasDefaultExtensions(config) ? undefined : extensions,
      tsconfig: tsconfigOf(config),
    })
    this.rebuilds = isBuild ? new Rebuilds(this.session) : undefined
    this.hostAliases = hostAliasesOf(alias.filter(({ find }) => !String(find).includes('@vite\\/')))
    this.isVitest = config.plugins.some(({ name }) => VITEST_PLUGINS.includes(name))
    this.traits = {
      session: this.session,
      readsTsconfig: (isBuild && 'rolldownOptions' in config.build) || Boolean(config.resolve.tsconfigPaths),
      forwardSlashes: true,
      resolverFilters: this.filtersAmong(config.plugins),
      externals: this.externalsOf(config),
    }
  }

  /** The traits for one environment, which has its own list of plugins. */
  traitsIn(environment: Environment | undefined): HostTraits {
    return (
      (environment &&
        (this.environmentTraits.get(environment) ?? this.notePlugins(environment, environment.plugins))) ??
      this.traits
    )
  }

  notePlugins(environment: Environment, plugins: readonly { name?: string }[]): HostTraits {
    const traits = {
      ...this.traits,
      resolverFilters: this.filtersAmong(plugins),
      externals: this.externalsOf(environment.config),
    }
    this.environmentTraits.set(environment, traits)
    return traits
  }

  conditions(environment: Environment | undefined, isSsr: boolean, isRequire: boolean): string[] {
    const lists = memo(this.conditionLists, environment?.name ?? isSsr, () => {
      const names = this.conditionNames(environment, isSsr)
      return { import: ['import', ...names], require: ['require', ...names] }
    })
    return isRequire ? lists.require : lists.import
  }

  private conditionNames(environment: Environment | undefined, isSsr: boolean): string[] {
    const { resolve, ssr, isProduction, environments } = this.config
    const mode = isProduction ? 'production' : 'development'
    const own = (environment?.config ?? environments?.[isSsr ? 'ssr' : 'client'])?.resolve.conditions
    if (own) return own.map(name => (name === 'development|production' ? mode : name))
    // Vite 5 has no environments, and adds these conditions itself (5.0, `resolveExportsOrImports`).
    const listed = (isSsr && ssr.resolve?.conditions) || resolve.conditions
    const isNode = (isSsr && ssr.target !== 'webworker') || listed.includes('node')
    const others = listed.filter(name => name !== 'production' && name !== 'development')
    return [...others, 'module', mode, isNode ? 'node' : 'browser']
  }

  private externalsOf({ build }: Pick<ResolvedConfig, 'build'>): ExternalTest[] {
    return this.config.command === 'build' ? externalsForPaths(build.rollupOptions.external) : []
  }

  private filtersAmong(plugins: readonly { name?: string }[]): RegExp[] {
    const { legacy, build } = this.config
    const { resolve: ofRolldown } = (build.rolldownOptions ?? {}) as { resolve?: unknown }
    if (legacy?.inconsistentCjsInterop || ofRolldown) return [ANY_ID]
    // In `resolve.alias`, only a regular expression or a key that starts with a dot can match a relative path.
    const ofAliases = this.hostAliases.flatMap(({ key }) => {
      if (typeof key !== 'string') return key
      return key[0] === '.' ? ANY_ID : []
    })
    // Vite's own alias plugin is the first of that name.
    const own = plugins.find(plugin => plugin.name === 'alias')
    return [...ofAliases, ...filtersOfOtherResolvers(plugins.filter(plugin => plugin !== own))]
  }
}
