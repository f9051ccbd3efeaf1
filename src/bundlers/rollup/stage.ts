// The transpile stage in Rollup. Rollup compiles nothing itself, and whether a plugin did shows only afterwards.
import type { Plugin } from 'rollup'
import type { Job } from '../../transpile/job.ts'
import type { Session } from '../shared/session.ts'
import type { Call, Filter, Step } from './transpile.ts'
import { NAME } from '../../common/errors.ts'
import { isTypeScript } from '../../common/scripts.ts'
import { isBabelPlugin, sharedTransform } from './patches/babel-plugin.ts'
import { hasJsxPlugin, SCRIPT_ID, skippedIds, transformHook, TransformStage } from './transpile.ts'

/** The names of plugins that compile TypeScript. */
const COMPILERS = ['esbuild', 'swc', 'typescript', 'rpt2', 'sucrase', 'oxc', 'unplugin-oxc', 'unplugin-swc']
/** Plugins whose `transform` hook cannot change a file that still has its types. */
const BLIND_TO_TYPES = ['commonjs', 'json']

/** The stage's plugins. `sessionOf` works from `buildStart` on. */
export function stagePlugins(sessionOf: () => Session): Plugin[] {
  const filter: Filter = { id: { include: SCRIPT_ID, exclude: [] } }
  let stage: RollupStage
  const stageOf = (): TransformStage => stage
  const share = (plugin: unknown): unknown => {
    if (plugin instanceof Promise) return plugin.then(share)
    if (Array.isArray(plugin)) return plugin.map(share)
    return isBabelPlugin(plugin) ? { ...plugin, transform: sharedTransform(plugin, stageOf) } : plugin
  }
  const first: Step = (_, call) => stage.first(call)
  const last: Step = (_, call) => stage.last(call).finally(() => stage.forget(call))
  return [
    {
      name: `${NAME}:transpile`,
      options: input => ({ ...input, plugins: share(input.plugins) as Plugin[] }),
      buildStart(input) {
        stage = new RollupStage(sessionOf(), input.plugins, Boolean(input.jsx))
        // Rollup reads a filter at its first use in each build.
        filter.id.exclude = skippedIds(sessionOf())
      },
      transform: transformHook(first, stageOf, { order: 'pre', filter }),
    },
    { name: `${NAME}:strip`, transform: transformHook(last, stageOf, { order: 'post', filter }) },
  ]
}

class RollupStage extends TransformStage {
  /** The text of each TypeScript module before any plugin's `transform`. */
  private readonly loaded = new Map<string, string>()
  private readonly compilers: string[]
  private readonly onlyCompilersTransform: boolean

  constructor(
    session: Session,
    plugins: readonly Plugin[],
    private readonly parsesJsx: boolean,
  ) {
    super({ session, plugins: () => plugins, jobFor: (call, moment) => this.jobFor(call, moment) })
    const others = plugins.filter(plugin => !plugin.name.startsWith(NAME))
    this.compilers = others.map(({ name }) => name).filter(name => COMPILERS.includes(name))
    this.onlyCompilersTransform = others.every(
      ({ name, transform }) => !transform || COMPILERS.includes(name) || BLIND_TO_TYPES.includes(name),
    )
  }

  first(call: Call): ReturnType<Step> {
    if (isTypeScript(call.file)) this.loaded.set(call.id, call.code)
    return this.ahead(call, this.host.plugins().some(isBabelPlugin))
  }

  forget({ id }: Call): void {
    this.loaded.delete(id)
  }

  private jobFor(call: Call, moment: 'before' | 'after'): Job {
    const { code, file } = call
    const hasCompiler = this.compilers.length > 0 && file.endsWith('x')
    const mayBeCompiledLater = moment === 'before' && (hasCompiler || hasJsxPlugin(this.host.plugins(), file))
    return {
      code,
      file,
      hostParses: { types: false, jsx: this.parsesJsx },
      hostOwnsJsx: this.parsesJsx || mayBeCompiledLater,
      types: this.typesOf(call),
    }
  }

  private typesOf({ id, code, file }: Call): Job['types'] {
    if (!isTypeScript(file)) return 'compiled'
    if (this.loaded.get(id) !== code) return this.onlyCompilersTransform ? 'compiled' : 'unknown'
    // @rollup/plugin-typescript compiles in its `load` hook.
    if (!this.compilers.includes('typescript')) return 'written'
    return this.host.session.engine.disk.read(file) === code ? 'written' : 'unknown'
  }
}
