// Up to version 5, @vitejs/plugin-react runs Babel, and shows its options for each file to any plugin's `api.reactBabel`.
import type { TransformOptions } from '@babel/core'
import type { ResolvedConfig } from 'vite'
import type { TransformStage } from '../rollup/transpile.ts'
import { basename, dirname, toNative } from '../../common/paths.ts'
import { hasOwnBabelrc } from '../../transpile/config-files.ts'
import { fileOf } from '../rollup/ids.ts'

type Hook = (options: TransformOptions, module: { id: string; ssr?: boolean }, config: ResolvedConfig) => void

/**
 * If the user lets @vitejs/plugin-react read Babel config files, this hook makes it apply the app's config to outside
 * files.
 */
export function reactBabelHook(stageFor: (config: ResolvedConfig) => TransformStage): Hook {
  return (options, { id, ssr }, config) => {
    const stage = stageFor(config)
    const { transpiler, engine } = stage.host.session
    const file = fileOf(id, engine)
    const readsConfig = options.babelrc || options.configFile || options.extends
    if (!file || !readsConfig || !transpiler.takes(file) || transpiler.setup.ownOptions) return

    const babelrc = transpiler.setup.configFiles.found.find(path => basename(path).startsWith('.babelrc'))
    const isMeantForOwn = options.babelrcRoots && hasOwnBabelrc(dirname(engine.importer(file).path), engine)
    if (options.babelrc && babelrc && !options.extends && !isMeantForOwn)
      Object.assign(options, { babelrc: false, extends: toNative(babelrc) })
    stage.markCompiled({ id, options: { ssr } }, "@vitejs/plugin-react compiles it with the app's Babel config")
  }
}
