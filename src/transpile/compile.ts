// One run of Babel over one file.
import type * as Babel from '@babel/core'
import type { Path } from '../common/paths.ts'
import type { Config, Engine } from '../core/index.ts'
import type { Job, Output } from './job.ts'
import type { LoadedOptions, LoadedPlugin } from './plugins.ts'
import type { Syntax } from './syntax.ts'
import type { BabelCore, Toolchain } from './toolchain.ts'
import { codeOf } from '../common/errors.ts'
import { dirname, toPath } from '../common/paths.ts'
import { isTypeScript } from '../common/scripts.ts'
import { helpersFromApp } from './from-app.ts'
import { afterHost } from './host-first.ts'
import { hideHostSyntax } from './host-syntax.ts'
import { findPlugin, loadOptions, stripsTypes, withoutPlugins } from './plugins.ts'
import {
  asksForAutomaticJsx,
  jsxOptions,
  mayHoldDecorator,
  passThrough,
  syntaxBeyond,
  typeScriptOptions,
} from './syntax.ts'

export interface Source {
  /** The file, with links followed. */
  path: Path
  /** The file's own tsconfig. */
  config: Config | undefined
  engine: Engine
  toolchain: Toolchain
}

export interface Compiled extends Output {
  /** The files that Babel's plugins declared as dependencies. */
  files: Path[]
}

/** As in `module.exports = 1`, `exports.a = 1` and `require('a')`. */
const MAY_BE_COMMONJS = /\bmodule\.exports\b|\bexports[.[]|\brequire\s*\(/
/** `a.mjs` gives `m`, and `a.cts` gives `c`. */
const FORMAT_LETTER = /\.([cm])[jt]s$/

export function isDeclaredModule(path: Path, { packages }: Engine): boolean {
  const letter = FORMAT_LETTER.exec(path)?.[1]
  return letter ? letter === 'm' : packages.nearest(dirname(path))?.data.type === 'module'
}

/** The config's plugin for JSX, if Babel is to compile the JSX. */
export function jsxPluginFor(job: Job, { plugins }: LoadedOptions, { config }: Source): LoadedPlugin | undefined {
  const plugin = findPlugin(plugins, 'jsx')
  if (!plugin || job.hostOwnsJsx) return undefined
  // A file that is written for the automatic runtime does not import the `React` that the classic runtime calls.
  const callsReact = plugin.options.runtime === 'classic' && plugin.options.pragma === 'React.createElement'
  return callsReact && job.hostParses.jsx && asksForAutomaticJsx(config) ? undefined : plugin
}

/** Runs Babel with `loaded`, plus any plugins that are needed for the host to parse the result. */
export async function compile(given: Job, loaded: LoadedOptions, source: Source): Promise<Compiled> {
  const job = await afterHost(given, jsxPluginFor(given, loaded, source))
  const hasTypes = isTypeScript(source.path) && job.types === 'written'
  try {
    return await transform(job, hasTypes, loaded, source)
  } catch (error) {
    const mayStillHaveTypes = !hasTypes && isTypeScript(source.path) && codeOf(error) === 'BABEL_PARSE_ERROR'
    if (!mayStillHaveTypes) throw error
    return transform(job, true, loaded, source)
  }
}

async function transform(job: Job, hasTypes: boolean, loaded: LoadedOptions, source: Source): Promise<Compiled> {
  const { code } = job
  const { path, config, engine, toolchain } = source
  const babel = toolchain.babel()
  // TypeScript's plugin would remove imports and class fields from JavaScript.
  const configured = hasTypes ? loaded.plugins : withoutPlugins(loaded.plugins, 'typeScript')
  const missing = await missingPlugins(job, hasTypes, loaded, source)
  // The config's own plugins must see the JSX, but parameter properties must be gone before classes are lowered.
  const typeScript = missing.filter(plugin => findPlugin([plugin], 'typeScript'))
  let plugins = withoutPlugins([...typeScript, ...configured, ...withoutPlugins(missing, 'typeScript')], 'modules')

  const isModule = isDeclaredModule(path, engine) && !MAY_BE_COMMONJS.test(code)
  const ast = (await babel.parseAsync(code, {
    ...loaded,
    sourceType: isModule ? 'module' : 'unambiguous',
    parserOpts: { allowReturnOutsideFunction: true, ...loaded.parserOpts },
    plugins: [...plugins, passThrough(path, hasTypes, config)],
  })) as Babel.types.File
  // Helpers are added in the file's own module system.
  if (!job.hostRunsScripts && !MAY_BE_COMMONJS.test(code)) ast.program.sourceType = 'module'
  if (!findPlugin(plugins, 'decorators') && holdsDecorator(ast, code, babel))
    plugins = withoutPlugins(plugins, 'classes')

  const restoreHostSyntax = hideHostSyntax(ast, code, babel.types)
  const result = (await babel.transformFromAstAsync(ast, code, {
    ...loaded,
    plugins: [...plugins, helpersFromApp(path, engine), ...(restoreHostSyntax ? [restoreHostSyntax] : [])],
    cloneInputAst: false,
    sourceMaps: true,
    sourceFileName: loaded.filename ?? undefined,
    ...(job.inputMap && { inputSourceMap: job.inputMap as Babel.TransformOptions['inputSourceMap'] }),
  }))!
  const { externalDependencies = [] } = result as { externalDependencies?: Iterable<string> }
  const isJavaScript = !hasTypes || stripsTypes(plugins)
  return {
    code: result.code ?? '',
    map: result.map ?? undefined,
    isJavaScript,
    files: [...externalDependencies].map(file => toPath(file)),
  }
}

function holdsDecorator(ast: Babel.types.File, code: string, { types }: BabelCore): boolean {
  let isFound = false
  if (mayHoldDecorator(code)) types.traverseFast(ast, node => void (isFound ||= node.type === 'Decorator'))
  return isFound
}

export const presetsFor = ({ types, jsx }: Syntax): string[] => [
  ...(types ? ['@babel/preset-typescript'] : []),
  ...(jsx ? ['@babel/preset-react'] : []),
]

/** The plugins for types and JSX that neither the config nor the host handles. */
async function missingPlugins(
  { code, hostParses }: Job,
  hasTypes: boolean,
  { plugins, filename, cwd }: LoadedOptions,
  { path, config, toolchain }: Source,
): Promise<LoadedPlugin[]> {
  const lacksTypes = hasTypes && !stripsTypes(plugins)
  // Types are stripped first even if the host could do it, since other plugins expect plain JavaScript.
  const typeScript = lacksTypes ? toolchain.find('@babel/preset-typescript') : undefined
  const covered = {
    types: !lacksTypes || typeScript !== undefined || hostParses.types,
    jsx: hostParses.jsx || findPlugin(plugins, 'jsx') !== undefined,
  }
  const uncovered = syntaxBeyond(covered, code, path)
  toolchain.assertInstalled(presetsFor(uncovered), path, 'has syntax that the bundler cannot parse')

  const babel = toolchain.babel()
  const presets: Babel.PluginItem[] = []
  if (uncovered.jsx) presets.push([toolchain.find('@babel/preset-react')!, jsxOptions(config)])
  if (typeScript) presets.push([typeScript, typeScriptOptions(config, babel.version)])
  if (!presets.length) return []
  return (await loadOptions(babel, { presets, filename, cwd, babelrc: false, configFile: false })).plugins
}
