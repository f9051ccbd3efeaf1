import type * as Babel from '@babel/core'
import type { Config } from '../core/tsconfig/config.ts'
import type { Syntax } from './syntax.ts'
import type { Toolchain } from './toolchain.ts'
import { isTypeScript } from '../core/scripts.ts'
import { jsxOptions, passThrough, syntaxOf, typeScriptOptions } from './syntax.ts'

export interface Job {
  code: string
  /** In the core's spelling. */
  path: string
  /** The file's own tsconfig. */
  config: Config | undefined
  /** What the host can still parse after this step. */
  hostParses: Syntax
  inputMap?: object
}

export interface Compiled {
  code: string
  map: NonNullable<Babel.BabelFileResult['map']> | undefined
  /** Files that plugins declared. */
  files: string[]
}

type LoadedOptions = Omit<Babel.TransformOptions, 'plugins'> & { plugins: { key: string }[] }

/** Missing from Babel's published types. */
interface OptionsLoader {
  loadOptionsAsync: (options: Babel.TransformOptions) => Promise<LoadedOptions>
}

const CHANGES_MODULES = /^(?:transform-modules-|(?:transform|proposal)-dynamic-import$|dynamic-import-node)/

/** Helpers must be added in the file's own module system. */
export function sourceTypeOf(code: string, path: string): Babel.TransformOptions['sourceType'] {
  return /\.m[jt]s$/.test(path) || !/\bmodule\.exports\b|\bexports[.[]|\brequire\s*\(/.test(code)
    ? 'module'
    : 'unambiguous'
}

/** Runs Babel with `options`, plus whatever it takes for the host to parse the result. */
export async function compile(job: Job, options: Babel.TransformOptions, toolchain: Toolchain): Promise<Compiled> {
  const { code, path, config } = job
  const babel = toolchain.babel()
  const load = (presets: Babel.PluginItem[]): Promise<LoadedOptions> =>
    (babel as unknown as OptionsLoader).loadOptionsAsync({
      sourceType: sourceTypeOf(code, path),
      ...options,
      presets: [passThrough(path, isTypeScript(path), config), ...(options.presets ?? []), ...presets],
    })
  let loaded = await load([])
  const extras = missingPresets(
    job,
    loaded.plugins.map(plugin => plugin.key),
    toolchain,
  )
  if (extras.length) loaded = await load(extras)

  const result = (await babel.transformAsync(code, {
    ...loaded,
    plugins: loaded.plugins.filter(plugin => !CHANGES_MODULES.test(plugin.key)),
    sourceMaps: true,
    sourceFileName: options.filename ?? undefined,
    ...(job.inputMap && { inputSourceMap: job.inputMap as Babel.TransformOptions['inputSourceMap'] }),
  }))!
  const { externalDependencies = [] } = result as { externalDependencies?: Iterable<string> }
  return { code: result.code ?? '', map: result.map ?? undefined, files: [...externalDependencies] }
}

function missingPresets(
  { code, path, config, hostParses }: Job,
  plugins: string[],
  toolchain: Toolchain,
): Babel.PluginItem[] {
  const lacksTypes = isTypeScript(path) && !plugins.includes('transform-typescript')
  const lacksJsx = !hostParses.jsx && !plugins.some(key => /jsx/i.test(key) && !key.startsWith('syntax-'))
  const syntax = lacksJsx || (lacksTypes && !hostParses.types) ? syntaxOf(code, path) : undefined
  const needsJsx = lacksJsx && syntax!.jsx
  const needed = [
    ...(lacksTypes && !hostParses.types && syntax!.types ? ['@babel/preset-typescript'] : []),
    ...(needsJsx ? ['@babel/preset-react'] : []),
  ]
  toolchain.demand(needed, path, 'holds syntax that the bundler cannot parse')
  // Even where the host could, types go first if they can: other plugins expect plain JavaScript.
  const typescript = lacksTypes && toolchain.find('@babel/preset-typescript')
  return [
    ...(needsJsx ? [[toolchain.find('@babel/preset-react')!, jsxOptions(config)] as Babel.PluginItem] : []),
    ...(typescript
      ? [[typescript, typeScriptOptions(config, Number.parseInt(toolchain.babel().version))] as Babel.PluginItem]
      : []),
  ]
}
