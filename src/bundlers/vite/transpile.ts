// The transpile stage in Vite. Vite's own compiler runs between the `pre` plugins and the others.
import type { Plugin as RollupPlugin } from 'rollup'
import type { Plugin, ResolvedConfig } from 'vite'
import type { Path } from '../../common/paths.ts'
import type { Job, Output } from '../../transpile/job.ts'
import type { Call, Filter, Step } from '../rollup/transpile.ts'
import type { Session } from '../shared/session.ts'
import type { ViteStates } from './states.ts'
import { NAME } from '../../common/errors.ts'
import { isObject } from '../../common/json.ts'
import { memo } from '../../common/memo.ts'
import { extname } from '../../common/paths.ts'
import { syntaxByExtension } from '../../transpile/syntax.ts'
import { firstStep, isRolldownBabel } from '../rollup/patches/rolldown-babel.ts'
import { filtersFor, hasJsxPlugin, transformHook, TransformStage } from '../rollup/transpile.ts'
import { shareBabelPlugins } from './patches/babel-plugins.ts'
import { reactBabelHook } from './react-babel.ts'
import { environmentOf } from './state.ts'

/** The hook filter of each step, or undefined if the step has no work. */
type Needs = Record<'first' | 'rescue' | 'last', Filter | undefined>

const ESBUILD_JSX_OPTIONS = ['jsx', 'jsxFactory', 'jsxImportSource', 'jsxInject']

/** The stage's plugins. They also serve the builds of workers. */
export function stagePlugins(states: ViteStates): Plugin[] {
  // Keyed by the list of plugins. Vite's copies of a config share that list, and a worker's config has its own.
  const stages = new WeakMap<object, TransformStage>()
  const stageFor = (config: ResolvedConfig): TransformStage =>
    memo(stages, config.plugins, () => createStage(states.ofConfig(config).session, config))
  const stageOf = (context: object): TransformStage =>
    stageFor(environmentOf(context)?.getTopLevelConfig?.() ?? states.of(context).config)

  function plugin(name: keyof Needs, step: Step, enforce?: 'pre' | 'post'): Plugin {
    const withHook = (filter?: Filter): Plugin => ({
      name: `${NAME}:transpile-${name}`,
      transform: transformHook(step, stageOf, {
        filter,
        ...(enforce === 'pre' && { order: 'pre' }),
      }) as Plugin['transform'],
    })
    // Vite 5 has no environments and no hook filters, so it uses the plain hook.
    return {
      ...withHook(),
      enforce,
      applyToEnvironment(environment) {
        const config = environment.getTopLevelConfig()
        const filter = needsOf(states.ofConfig(config).session, config)[name]
        return filter ? withHook(filter) : false
      },
    }
  }

  const setup: Plugin = {
    name: `${NAME}:transpile`,
    enforce: 'pre',
    api: {},
    configResolved: {
      order: 'pre',
      handler(config) {
        const { session } = states.ofConfig(config)
        const { isOn, appliesConfig } = session.transpiler.filterHints(session.preservesSymlinks)
        if (isOn) shareBabelPlugins(config, stageOf)
        // Set only if needed: this hook makes @vitejs/plugin-react look at every file.
        if (appliesConfig) Object.assign(setup.api as object, { reactBabel: reactBabelHook(stageFor) })
      },
    },
  }
  return [
    setup,
    plugin('first', firstStep, 'pre'),
    plugin('rescue', (stage, call) => stage.rescue(call)),
    plugin('last', (stage, call) => stage.last(call), 'post'),
  ]
}

function needsOf(session: Session, config: ResolvedConfig): Needs {
  const { isOn, appliesConfig } = session.transpiler.filterHints(session.preservesSymlinks)
  if (!isOn) return { first: undefined, rescue: undefined, last: undefined }
  const { everyScript, mayBeUnparsable } = filtersFor(session)
  const isBusy = appliesConfig || session.transpiler.isDebugging
  return {
    first: isBusy || config.plugins.some(isRolldownBabel) ? everyScript : undefined,
    rescue: mayBeUnparsable,
    last: isBusy ? everyScript : undefined,
  }
}

function createStage(session: Session, config: ResolvedConfig): TransformStage {
  const plugins = (config.plugins as unknown as RollupPlugin[]).filter(({ name }) => !name?.startsWith(NAME))
  const jobFor = ({ code, file }: Call, moment: 'before' | 'after'): Job => {
    const hostParses = { ...syntaxByExtension(extname(file)), types: true }
    const hostOwnsJsx = hasJsxOption(config, file) || hasJsxPlugin(plugins, file)
    if (moment === 'after') return { code, file, hostParses, hostOwnsJsx: hostParses.jsx, types: 'compiled' }
    const compileByHost: Job['compileByHost'] = source => compileKeepingJsx(source, file, config)
    return { code, file, hostParses, hostOwnsJsx, types: 'written', compileByHost }
  }
  return new TransformStage({ session, plugins: () => plugins, jobFor })
}

function hasJsxOption({ oxc, esbuild }: ResolvedConfig, file: Path): boolean {
  const settings = { ...(esbuild || {}), ...(oxc || {}) } as Record<string, unknown>
  if (!file.endsWith('x')) return settings.loader === 'jsx' || settings.loader === 'tsx' || settings.lang === 'jsx'
  // Vite fills in `jsx.development` by itself.
  const isSet = (value: unknown): boolean =>
    isObject(value) ? Object.keys(value).some(key => key !== 'development') : value !== undefined
  return ESBUILD_JSX_OPTIONS.some(name => isSet(settings[name]))
}

async function compileKeepingJsx(code: string, file: string, config: ResolvedConfig): Promise<Output> {
  const vite = await import('vite')
  if (vite.transformWithOxc as unknown) {
    const { typescript, decorator, assumptions, plugins } = config.oxc || {}
    const options = { typescript, decorator, assumptions, plugins, jsx: 'preserve' as const }
    return vite.transformWithOxc(code, file, options, undefined, config)
  }
  const { tsconfigRaw } = (config.esbuild || {}) as { tsconfigRaw?: string }
  return vite.transformWithEsbuild(code, file, { tsconfigRaw, jsx: 'preserve', supported: { decorators: false } })
}
