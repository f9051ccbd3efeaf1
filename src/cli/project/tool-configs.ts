// The configs of bundlers, test runners and frameworks. They are code, and are never run from here.
import type { Tree } from './files.ts'
import { basename, dirname } from '../../core/paths.ts'

const NAMES = [
  // vite.config.ts, karma.conf.js, webpack.config.prod.js, gatsby-config.js
  /(?:^|[.-])conf(?:ig)?(?:\.[\w.-]+)?\.(?:[cm]?[jt]s|json)$/,
  // webpack.mix.js, vite.shared.ts, jest-e2e.json, config-overrides.js, gatsby-node.js, gulpfile.js
  /^(?:webpack|rspack|rollup|esbuild|vite|vitest|jest|config|gatsby|gulpfile)[.-](?:.*\.)?(?:[cm]?[jt]s|json)$/,
  // .babelrc, .swcrc, .umirc.ts, .eslintrc.json
  /^\.(?:babel|swc|umi|eslint|mocha|postcss)rc(?:\.\w+)?$/,
  // deno.jsonc, and components.json of shadcn/ui
  /^(?:deno|components)\.jsonc?$/,
]

/** .storybook/main.ts */
const STORYBOOK_CONFIG = /^main\.[cm]?[jt]s$/

export function isToolConfig(path: string): boolean {
  const name = basename(path)
  if (basename(dirname(path)) === '.storybook' && STORYBOOK_CONFIG.test(name)) return true
  return NAMES.some(pattern => pattern.test(name))
}

export const toolConfigsIn = ({ files }: Tree): string[] => files.filter(isToolConfig)
