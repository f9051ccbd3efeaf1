import type { ResolvedConfig } from 'vite'
import type { Options } from '../../core/options/options.ts'
import type { Framework } from '../shared/framework.ts'
import { environmentOf, ViteState } from './state.ts'

/** One plugin instance may serve several configs, as with Vitest's projects. */
export class ViteStates {
  /** By `assetsInclude`: each resolved config has a function of its own there, which Vite's copies of it share. */
  private readonly byConfig = new WeakMap<object, ViteState>()
  private latest: ViteState | undefined

  constructor(
    readonly options: Options,
    private readonly framework?: Framework,
  ) {}

  add(config: ResolvedConfig): void {
    this.latest = new ViteState(this.options, config, this.framework)
    this.byConfig.set(config.assetsInclude, this.latest)
  }

  ofConfig(config: ResolvedConfig | undefined): ViteState {
    return (config && this.byConfig.get(config.assetsInclude)) ?? this.latest!
  }

  /** `context` is the `this` of a hook. */
  of(context: object): ViteState {
    return this.ofConfig(environmentOf(context)?.getTopLevelConfig?.())
  }
}
