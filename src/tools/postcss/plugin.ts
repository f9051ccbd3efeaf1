import type { Plugin } from 'postcss'
import type { Options } from '../../core/index.ts'
import { NAME } from '../../common/errors.ts'
import { assertSupported } from '../../common/versions.ts'
import { validateOptions } from '../../core/index.ts'
import { sharedEngine } from '../../host/live-engine.ts'
import { pipelineOf } from './pipeline.ts'
import { Run } from './run.ts'

// The signature avoids PostCSS's types, since PostCSS is optional.
function createPlugin(options: Options = {}): { postcssPlugin: string } {
  validateOptions(options)
  const plugin: Plugin = {
    postcssPlugin: NAME,
    prepare(result) {
      assertSupported('PostCSS', result.processor.version)
      const engine = sharedEngine(options, { root: process.cwd() })
      engine.catchUp()
      const run = new Run(engine, result, pipelineOf(result.processor, plugin))
      run.checkOrder()
      return { Once: root => run.inTurn(root), OnceExit: root => run.atExit(root) }
    },
  }
  return plugin
}

/**
 * A PostCSS plugin that replaces aliases with relative paths. Put it first.
 *
 * @example
 * export default { plugins: { 'unplugin-aliases/postcss': {}, '@tailwindcss/postcss': {} } }
 */
export const postcssPlugin = Object.assign(createPlugin, { postcss: true as const })
