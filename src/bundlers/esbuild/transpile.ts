// The transpile stage in esbuild. esbuild's own compiler runs only after a plugin has loaded the file.
import type { Job, Output } from '../../transpile/job.ts'
import type { Adapter } from './adapter.ts'
import type { Script } from './script.ts'
import { syntaxByExtension } from '../../transpile/syntax.ts'
import { compilerOptionsOf, jsxOptionsOf } from './settings.ts'

export function jobFor(adapter: Adapter, { id, code, file, loader }: Script): Job {
  const { build } = adapter
  const hostParses = syntaxByExtension(loader)
  const jsxOptions = jsxOptionsOf(adapter)
  return {
    code,
    file,
    hostParses,
    hostOwnsJsx: hostParses.jsx && Object.keys(jsxOptions).length > 0,
    hostRunsScripts: true,
    types: 'written',
    compileByHost: async (source, keepsJsx): Promise<Output> => {
      const compilerOptions = { ...compilerOptionsOf(adapter, file), ...(keepsJsx && { jsx: undefined }) }
      const result = await build.esbuild.transform(source, {
        ...jsxOptions,
        ...(keepsJsx && { jsx: 'preserve' }),
        loader: keepsJsx && loader === 'js' ? 'jsx' : loader,
        sourcefile: id,
        sourcemap: 'external',
        legalComments: 'inline',
        logLevel: 'silent',
        tsconfigRaw: build.initialOptions.tsconfigRaw ?? { compilerOptions },
        // Babel's class plugins refuse decorators.
        supported: { decorators: false },
      })
      return { code: result.code, map: JSON.parse(result.map) as object }
    },
  }
}
