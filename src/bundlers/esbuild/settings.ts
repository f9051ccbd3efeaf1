// A file's own settings are its tsconfig and the `type` of its package. esbuild applies them only to a file that it
// resolves itself (`finalizeResolve` in internal/resolver/resolver.go), and never to one that a plugin resolves.
import type { TransformOptions } from 'esbuild'
import type { Config } from '../../core/tsconfig/config.ts'
import type { Adapter } from './adapter.ts'
import type { Script } from './script.ts'
import { IMPORT } from '../../core/engine.ts'
import { dirname } from '../../core/paths.ts'
import { isBuiltin } from '../../core/specifier.ts'

const { extname } = process.getBuiltinModule('node:path')

const JSX_OPTIONS = ['jsx', 'jsxFactory', 'jsxFragment', 'jsxImportSource', 'jsxDev', 'jsxSideEffects'] as const

/** A default import as esbuild writes it for a file of `"type": "module"`: `__toESM(require("a"), 1)`. */
const IMPORT_IN_NODE_MODE = /__toESM\(require\("([^"\n]*)"\), 1\)/g
/** `a.mjs`, `a.cts`: the extension gives the module type. */
const TYPED_BY_EXTENSION = /\.[cm][jt]s$/

export function jsxOptionsOf({ build }: Adapter): TransformOptions {
  const given = JSX_OPTIONS.filter(name => build.initialOptions[name] !== undefined)
  return Object.fromEntries(given.map(name => [name, build.initialOptions[name]]))
}

/** The tsconfig that a build reads for a file: the one that it is given, or else the nearest. */
export function hostsConfigFor({ build, session: { engine } }: Adapter, file: string): Config | undefined {
  const { tsconfig, absWorkingDir = '.' } = build.initialOptions
  const { disk, project } = engine
  return tsconfig
    ? project.configs.get(disk.inner(tsconfig, disk.inner(absWorkingDir)))
    : project.owners.nearestTo(dirname(engine.importer(file).path))
}

/** For a transform, which reads no tsconfig. */
export function compilerOptionsOf(adapter: Adapter, file: string): Record<string, unknown> {
  const options = hostsConfigFor(adapter, file)?.layers.compilerOptions ?? []
  return Object.fromEntries([...options].map(([name, { value }]) => [name, value]))
}

/** Whether the script compiles to other code without its settings. esbuild compiles it both ways to tell. */
export async function needsOwnSettings(adapter: Adapter, { file, code, loader }: Script): Promise<boolean> {
  const { build, session } = adapter
  const { engine } = session
  const { tsconfig, tsconfigRaw } = build.initialOptions
  // A tsconfig that is named to esbuild holds for every file, and an installed file gets no other.
  const hasOwnConfig = !tsconfig && !tsconfigRaw && !engine.importer(file).scope.installed
  const compilerOptions = hasOwnConfig ? compilerOptionsOf(adapter, file) : {}
  const isModule = !TYPED_BY_EXTENSION.test(file) && engine.project.packages.ofFile(file)?.data.type === 'module'
  if (!isModule && !Object.keys(compilerOptions).length) return false

  const compile = async (extension: string, options: TransformOptions): Promise<string> => {
    const common: TransformOptions = { ...jsxOptionsOf(adapter), loader, format: 'cjs', logLevel: 'silent' }
    const result = await build.esbuild.transform(code, { ...common, ...options, sourcefile: `source${extension}` })
    // A module is strict with or without this line.
    return result.code.replace('"use strict";\n', '')
  }
  /** The module type changes a default import only if it comes from CommonJS that poses as an ES module. */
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
    // It may compile only with its settings, or not to CommonJS at all.
    return true
  }
}
