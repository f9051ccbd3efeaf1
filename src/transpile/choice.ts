// Decides whether the app's config is applied to a file, and shares the loaded config among files of one kind.
import type { Path } from '../common/paths.ts'
import type { Engine } from '../core/index.ts'
import type { AppConfig } from './app-config.ts'
import type { LoadedOptions } from './plugins.ts'
import type { Setup } from './setup.ts'
import { basename, toNative } from '../common/paths.ts'
import { targetsRunningNode } from './jest-config.ts'
import { loadOptions } from './plugins.ts'
import { NOT_APPLIED } from './setup.ts'

/** The app's config for one file, or why it is not applied. */
export type Choice = { loaded: LoadedOptions } | { loaded?: undefined; reason: string }

/** Babel's options that match file names, such as `overrides`, or code that may import such options. */
const MAY_MATCH_NAMES = /\b(?:overrides|only|ignore|test|include|exclude|require|import)\b/

export class Choices {
  /** The choice for each kind of file, if the config treats all files of that kind alike. */
  private readonly shared = new Map<string, Promise<Choice | undefined>>()

  constructor(
    private readonly engine: Engine,
    private readonly setup: Setup,
  ) {}

  async of(path: Path, load: () => Promise<AppConfig | undefined>): Promise<Choice> {
    // Presets treat `a.ts`, `a.tsx` and `a.d.ts` differently.
    const ending = basename(path).split('.').slice(1).join('.')
    const kind = [ending, process.env.BABEL_ENV, process.env.NODE_ENV].join('\0')
    const first = this.shared.get(kind)
    const known = first && (await first)
    if (known) return known.loaded ? { loaded: { ...known.loaded, filename: toNative(path) } } : known

    const pending = load().then(async config => ({ config, choice: await this.choose(config) }))
    if (!first) {
      const shareable = pending.then(({ config, choice }) => (config && this.treatsAlike(config) ? choice : undefined))
      // A failure is not shared, so that each file reports it under its own name.
      this.shared.set(
        kind,
        shareable.catch(() => void this.shared.delete(kind)),
      )
    }
    return (await pending).choice
  }

  private async choose(config: AppConfig | undefined): Promise<Choice> {
    const { toolchain, mayBeJests } = this.setup
    if (!config) return { reason: "the app's Babel config ignores it" }
    if (mayBeJests && targetsRunningNode(config.options)) return { reason: NOT_APPLIED.jests }
    const loaded = await loadOptions(toolchain.babel(), config.options)
    return loaded.plugins.length ? { loaded } : { reason: "the app's Babel config has no plugin for this build" }
  }

  private treatsAlike({ configFiles, hasCoverage }: AppConfig): boolean {
    const { disk } = this.engine
    const texts = configFiles.map(file => (file.endsWith('.babelignore') ? 'ignore' : disk.config(file)))
    texts.push(...Object.keys(this.setup.ownOptions ?? {}))
    return !hasCoverage && texts.every(text => text !== undefined && !MAY_MATCH_NAMES.test(text))
  }
}
