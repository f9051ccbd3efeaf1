import type { ResolvedConfig } from 'vite'
import type { Options } from '../../core/index.ts'
import type { Framework } from '../shared/framework.ts'
import { environmentOf, ViteState } from './state.ts'

/** The state of each config. One plugin instance may serve several configs, as with Vitest's projects. */
export class ViteStates {
  /**
   * Keyed by `assetsInclude`: each resolved config has its own function there, and Vite's copies of the config share
   * it.
   */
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

  /** The state for a hook call. `context` is the hook's `this`. */
  of(context: object): ViteState {
    return this.ofConfig(environmentOf(context)?.getTopLevelConfig?.())
  }
}
