// The transpile stage in esbuild, whose own compiler runs only after a plugin has loaded the file.
import type { BuildOptions, Loader, PluginBuild, TransformOptions } from 'esbuild'
import type { Job, Output } from '../../transpile/job.ts'
import type { Session } from '../shared/session.ts'
import { dirname } from '../../core/paths.ts'
import { syntaxByExtension } from '../../transpile/syntax.ts'

const JSX_OPTIONS = ['jsx', 'jsxFactory', 'jsxFragment', 'jsxImportSource', 'jsxDev', 'jsxSideEffects'] as const

export function jobFor(build: PluginBuild, session: Session, code: string, file: string, loader: Loader): Job {
  const hostParses = syntaxByExtension(loader)
  const hasJsxOption = JSX_OPTIONS.some(name => build.initialOptions[name] !== undefined)
  return {
    code,
    file,
    hostParses,
    hostOwnsJsx: hostParses.jsx && hasJsxOption,
    hostRunsScripts: true,
    types: 'written',
    compileByHost: async (source, keepsJsx): Promise<Output> => {
      const options = build.initialOptions
      const result = await build.esbuild.transform(source, {
        ...Object.fromEntries(JSX_OPTIONS.map(name => [name, options[name]])),
        ...(keepsJsx && { jsx: 'preserve' }),
        loader: keepsJsx && loader === 'js' ? 'jsx' : loader,
        sourcefile: file,
        sourcemap: 'external',
        legalComments: 'inline',
        logLevel: 'silent',
        tsconfigRaw: options.tsconfigRaw ?? tsconfigOf(file, options, session, keepsJsx),
        // Babel's plugins for classes refuse decorators.
        supported: { decorators: false },
      })
      return { code: result.code, map: JSON.parse(result.map) as object }
    },
  }
}

/** A build reads the nearest tsconfig or the one that it is given, but a transform reads none. */
function tsconfigOf(
  file: string,
  { tsconfig, absWorkingDir = '.' }: BuildOptions,
  { engine }: Session,
  keepsJsx: boolean,
): TransformOptions['tsconfigRaw'] {
  const { disk, project } = engine
  const config = tsconfig
    ? project.configs.get(disk.inner(tsconfig, disk.inner(absWorkingDir)))
    : project.owners.nearestTo(dirname(engine.importer(file).path))
  const options = [...(config?.layers.compilerOptions ?? [])].filter(([name]) => !keepsJsx || name !== 'jsx')
  return { compilerOptions: Object.fromEntries(options.map(([name, { value }]) => [name, value])) }
}
