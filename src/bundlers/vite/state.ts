import type { Environment, ResolvedConfig, ViteDevServer } from 'vite'
import type { Options } from '../../core/options/options.ts'
import type { HostTraits } from '../rollup/resolve.ts'
import { memo } from '../../core/memo.ts'
import { filtersOfOtherResolvers } from '../rollup/other-resolvers.ts'
import { Rebuilds } from '../rollup/watch.ts'
import { Session } from '../shared/session.ts'

const VITE_EXTENSIONS = ['.mjs', '.js', '.mts', '.ts', '.jsx', '.tsx', '.json']

const hasDefaultExtensions = ({ resolve }: ResolvedConfig): boolean =>
  resolve.extensions.join() === VITE_EXTENSIONS.join()

/** Absent in Vite 5. */
export const environmentOf = (context: object): Environment | undefined =>
  (context as { environment?: Environment }).environment

/** What the plugins know about one resolved Vite config. */
export class ViteState {
  readonly session: Session
  readonly traits: HostTraits
  readonly rebuilds: Rebuilds | undefined
  /** Requests that we have answered and are passing on, so that no rule applies twice. */
  readonly decided: string[] = []
  /** The ids that we made up. A browser can send any text, so no other is honoured, and these only on the server side. */
  readonly issued = {
    proxies: new Map<string, { id: string; request: string }>(),
    /** To the alias that each stands for. */
    internalNames: new Map<string, string>(),
    /** To the error's message. */
    misses: new Map<string, string>(),
  }

  server: ViteDevServer | undefined
  close: (() => void) | undefined
  private readonly conditionLists = new Map<unknown, Record<'import' | 'require', string[]>>()

  constructor(
    options: Options,
    readonly config: ResolvedConfig,
  ) {
    const { extensions, preserveSymlinks, alias } = config.resolve
    const isBuild = config.command === 'build'
    this.session = new Session(options, {
      root: config.root,
      preserveSymlinks,
      extensions: hasDefaultExtensions(config) ? undefined : extensions,
    })
    this.rebuilds = isBuild ? new Rebuilds(this.session) : undefined
    // Of Vite's own aliases, only an expression or a key that starts with a dot can match a relative path.
    const aliases = alias.flatMap(({ find }) =>
      typeof find !== 'string' ? (String(find).includes('@vite') ? [] : find) : find[0] === '.' ? /./ : [],
    )
    const others = filtersOfOtherResolvers(config.plugins.filter(plugin => plugin.name !== 'alias'))
    this.traits = {
      session: this.session,
      readsTsconfig: (isBuild && 'rolldownOptions' in config.build) || Boolean(config.resolve.tsconfigPaths),
      forwardSlashes: true,
      resolverFilters: config.legacy?.inconsistentCjsInterop ? [/./] : [...aliases, ...others],
    }
  }

  conditions(environment: Environment | undefined, isSsr: boolean, isRequire: boolean): string[] {
    return memo(this.conditionLists, environment?.name ?? isSsr, () => {
      const { resolve, ssr, isProduction } = this.config
      const mode = isProduction ? 'production' : 'development'
      const own =
        environment?.config.resolve.conditions ??
        (this.config.environments as ResolvedConfig['environments'] | undefined)?.[isSsr ? 'ssr' : 'client']?.resolve
          .conditions
      const inVite5 = [
        ...((isSsr && ssr.resolve?.conditions) || resolve.conditions),
        'module',
        mode,
        isSsr && ssr.target !== 'webworker' ? 'node' : 'browser',
      ]
      const names = own?.map(name => (name === 'development|production' ? mode : name)) ?? inVite5
      return { import: ['import', ...names], require: ['require', ...names] }
    })[isRequire ? 'require' : 'import']
  }
}
