// The transpile stage in Rolldown. Rolldown's own compiler runs only after the last `transform` hook.
import type { InputOptions } from 'rolldown'
import type { Plugin } from 'rollup'
import type { Path } from '../../common/paths.ts'
import type { Job, Output } from '../../transpile/job.ts'
import type { Call } from '../rollup/transpile.ts'
import type { Session } from '../shared/session.ts'
import { NAME } from '../../common/errors.ts'
import { extname, toNative } from '../../common/paths.ts'
import { syntaxByExtension } from '../../transpile/syntax.ts'
import { isBabelPlugin, sharedTransform } from '../rollup/patches/babel-plugin.ts'
import { firstStep, isRolldownBabel } from '../rollup/patches/rolldown-babel.ts'
import { filtersFor, hasJsxPlugin, transformHook, TransformStage } from '../rollup/transpile.ts'

export interface Stage {
  plugins: Plugin[]
  /** Returns the plugin to list in place of another author's plugin. */
  adapt: (plugin: unknown) => unknown
}

export function createStage(session: Session, input: InputOptions): Stage {
  const { isOn, appliesConfig } = session.transpiler.filterHints(session.preservesSymlinks)
  if (!isOn) return { plugins: [], adapt: plugin => plugin }
  let plugins: readonly Plugin[] = []
  const stage = new TransformStage({
    session,
    plugins: () => plugins,
    jobFor: call => jobFor(call, input, plugins),
    compilesLast: true,
  })
  const stageOf = (): TransformStage => stage

  // A promise in the list may be @rolldown/plugin-babel, which is created asynchronously.
  const listed = ([input.plugins] as unknown[]).flat(Infinity)
  const mayRunBabel = listed.some(plugin => plugin instanceof Promise || isRolldownBabel(plugin))
  const isBusy = appliesConfig || session.transpiler.isDebugging
  const { everyScript, mayBeUnparsable } = filtersFor(session)
  const first: Plugin = {
    name: `${NAME}:transpile`,
    buildStart: normalized => void (plugins = normalized.plugins),
    ...((isBusy || mayRunBabel) && {
      transform: transformHook(firstStep, stageOf, { order: 'pre', filter: everyScript }),
    }),
  }
  const filter = isBusy ? everyScript : mayBeUnparsable
  const last: Plugin = {
    name: `${NAME}:strip`,
    transform: transformHook((_, call) => stage.last(call), stageOf, { order: 'post', filter }),
  }
  const adapt = (plugin: unknown): unknown =>
    isBabelPlugin(plugin) ? { ...plugin, transform: sharedTransform(plugin, stageOf) } : plugin
  return { plugins: [first, last], adapt }
}

function jobFor({ code, file, options }: Call, input: InputOptions, plugins: readonly Plugin[]): Job {
  const extension = extname(file)
  const moduleType = options?.moduleType ?? input.moduleTypes?.[extension] ?? extension
  const hostParses = syntaxByExtension(moduleType)
  const hasJsxOption = hostParses.jsx && input.transform?.jsx !== undefined
  return {
    code,
    file,
    hostParses,
    hostOwnsJsx: hasJsxOption || hasJsxPlugin(plugins, file),
    hostRunsScripts: true,
    types: hostParses.types ? 'written' : 'compiled',
    compileByHost: (source, keepsJsx) => compileByRolldown(source, file, hostParses, keepsJsx, input),
  }
}

async function compileByRolldown(
  code: string,
  file: Path,
  { types, jsx }: Job['hostParses'],
  keepsJsx: boolean,
  { cwd, tsconfig, transform: settings = {} }: InputOptions,
): Promise<Output> {
  const { transform } = await import('rolldown/utils')
  const { resolve } = process.getBuiltinModule('node:path')
  const { typescript, decorator, assumptions, plugins } = settings
  const result = await transform(toNative(file), code, {
    ...{ typescript, decorator, assumptions, plugins, cwd },
    tsconfig: typeof tsconfig === 'string' ? resolve(cwd ?? '.', tsconfig) : tsconfig,
    jsx: keepsJsx ? 'preserve' : jsxOptionsOf(settings.jsx),
    lang: `${types ? 'ts' : 'js'}${jsx || keepsJsx ? 'x' : ''}`,
    sourcemap: true,
  })
  if (result.errors.length) throw result.errors[0]
  return { code: result.code, map: result.map }
}

/** Converts the bundler's `jsx` option for its compiler, which does not accept preset names. */
function jsxOptionsOf(jsx: NonNullable<InputOptions['transform']>['jsx']): 'preserve' | object | undefined {
  if (jsx === 'react') return { runtime: 'classic' }
  if (jsx === 'react-jsx') return { runtime: 'automatic' }
  return jsx === false ? 'preserve' : jsx
}
