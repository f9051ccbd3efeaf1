// Next.js resolves the `src` of a local font by itself, and Sass asks nobody about a name that starts with `#`. Our
// loader writes those as paths first.
import type { WebpackConfig } from '../webpack-plugin.ts'
import type { LoaderOptions } from './loader-options.ts'
import type { NextProject } from './project.ts'
import { internalFile } from '../../common/lazy.ts'
import { toNative, toPath } from '../../common/paths.ts'
import { SCRIPT } from '../../common/scripts.ts'
import { IN_NODE_MODULES } from '../../common/specifier.ts'
import { pack } from './loader-options.ts'

/** The import of `next/font/local`, in a file's text. */
export const LOCAL_FONT = /next\/font\/local/

export function loaderFor({ folder, options }: NextProject, task: LoaderOptions['task']): object {
  return { loader: internalFile('turbopack-loader'), options: pack(toNative(folder), options, task) }
}

/** Adds the loader for fonts to webpack. Sass is served by our webpack plugin. */
export function addFontRule(config: WebpackConfig, next: NextProject): void {
  const loadsFont = (file: string): boolean => LOCAL_FONT.test(next.engine.disk.read(toPath(file)) ?? '')
  const test = { and: [SCRIPT, { not: IN_NODE_MODULES }, loadsFont] }
  config.module?.rules?.push({ test, enforce: 'pre', ...loaderFor(next, 'fonts') })
}
