// A file's own settings are its tsconfig and the `type` of its package. esbuild applies them only to a file that it
// resolves itself (`finalizeResolve` in internal/resolver/resolver.go), and never to one that a plugin resolves.
import type { TransformOptions } from 'esbuild'
import type { Path } from '../../common/paths.ts'
import type { Config } from '../../core/index.ts'
import type { Adapter } from './adapter.ts'
import type { Script } from './script.ts'
import { dirname, extname, toPath } from '../../common/paths.ts'
import { isBuiltin } from '../../common/specifier.ts'
import { IMPORT } from '../../core/index.ts'

const JSX_OPTIONS = ['jsx', 'jsxFactory', 'jsxFragment', 'jsxImportSource', 'jsxDev', 'jsxSideEffects'] as const

/** A default import as esbuild writes it for a file of `"type": "module"`: `__toESM(require("a"), 1)`. */
const IMPORT_IN_NODE_MODE = /__toESM\(require\("([^"\n]*)"\), 1\)/g
/** `a.mjs`, `a.cts`: the extension gives the module type. */
const TYPED_BY_EXTENSION = /\.[cm][jt]s$/

export function jsxOptionsOf({ build }: Adapter): TransformOptions {
  const given = JSX_OPTIONS.filter(name => build.initialOptions[name] !== undefined)
  return Object.fromEntries(given.map(name => [name, build.initialOptions[name]]))
}

/** The tsconfig that esbuild reads for a file: the one in its options, or else the nearest. */
export function hostsConfigFor({ build, session: { engine } }: Adapter, file: Path): Config | undefined {
  const { tsconfig, absWorkingDir = '.' } = build.initialOptions
  return tsconfig
    ? engine.configs.get(toPath(tsconfig, toPath(absWorkingDir)))
    : engine.configs.nearestTo(dirname(engine.importer(file).path))
}

/** A file's compiler options, to pass to esbuild's `transform`, which reads no tsconfig. */
export function compilerOptionsOf(adapter: Adapter, file: Path): Record<string, unknown> {
  const options = hostsConfigFor(adapter, file)?.layers.compilerOptions ?? []
  return Object.fromEntries([...options].map(([name, { value }]) => [name, value]))
}

/**
 * Whether the script compiles to different code without its own settings. To find out, esbuild compiles it both ways.
 */
export async function needsOwnSettings(adapter: Adapter, { file, code, loader }: Script): Promise<boolean> {
  const { build, session } = adapter
  const { engine } = session
  const { tsconfig, tsconfigRaw } = build.initialOptions
  // A tsconfig in esbuild's options applies to every file. An installed file gets no other tsconfig.
  const hasOwnConfig = !tsconfig && !tsconfigRaw && !engine.importer(file).scope.installed
  const compilerOptions = hasOwnConfig ? compilerOptionsOf(adapter, file) : {}
  const isModule = !TYPED_BY_EXTENSION.test(file) && engine.packages.nearest(dirname(file))?.data.type === 'module'
  if (!isModule && !Object.keys(compilerOptions).length) return false

  const compile = async (extension: string, options: TransformOptions): Promise<string> => {
    const common: TransformOptions = { ...jsxOptionsOf(adapter), loader, format: 'cjs', logLevel: 'silent' }
    const result = await build.esbuild.transform(code, { ...common, ...options, sourcefile: `source${extension}` })
    // A module is strict with or without this line.
    return result.code.replace('"use strict";\n', '')
  }
  /** The module type changes a default import only if the imported module is CommonJS with `__esModule`. */
  const withoutNodeMode = (call: string, specifier: string): string => {
    const isSource = specifier[0] === '.' || engine.resolve(specifier, file, IMPORT)?.kind === 'file'
    const isAffected = specifier.endsWith('.cjs') || !(isSource || isBuiltin(specifier))
    return isAffected ? call : call.replace('), 1)', '))')
  }
  try {
    const [own, bare] = await Promise.all([
      compile(isModule ? '.mjs' : extname(file), { tsconfigRaw: { compilerOptions } }),
      compile(extname(file), {}),
    ])
    return (isModule ? own.replace(IMPORT_IN_NODE_MODE, withoutNodeMode) : own) !== bare
  } catch {
    // The script may compile only with its settings, or may not compile to CommonJS at all.
    return true
  }
}
