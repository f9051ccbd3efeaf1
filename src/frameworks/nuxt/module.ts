// A Nuxt module: the Vite plugin for the pages, and the Rollup plugin for the server routes, which Nitro builds.
import type { Framework } from '../../bundlers/shared/framework.ts'
import type { Options, Rule } from '../../core/index.ts'
import { rollupPlugins } from '../../bundlers/rollup/index.ts'
import { hostAliasesOf } from '../../bundlers/shared/host-alias.ts'
import { vitePlugins } from '../../bundlers/vite/index.ts'
import { memo } from '../../common/memo.ts'
import { basename, contains, dirname, toNative, toPath, withoutSlash } from '../../common/paths.ts'
import { warnOnce } from '../../common/report.ts'
import { validateOptions } from '../../core/index.ts'
import { layerFoldersOf } from './patches.ts'

interface TsConfig {
  compilerOptions?: { paths?: object }
}

interface WithTsConfig {
  tsConfig?: TsConfig
}

/** The part of Nuxt's instance that we use. */
interface Nuxt {
  options: {
    rootDir: string
    buildDir: string
    typesDir?: string
    srcDir: string
    dir: { assets: string }
    alias: Record<string, string>
    builder?: unknown
    typescript?: WithTsConfig & Record<'appTsConfig' | 'sharedTsConfig', TsConfig | undefined>
    nitro?: { typescript?: WithTsConfig }
  }
  hook(name: 'vite:extend', handler: (context: { config: { plugins?: unknown[] } }) => void): unknown
  hook(
    name: 'nitro:config',
    handler: (config: { alias?: Record<string, string>; rollupConfig?: { plugins?: unknown } }) => void,
  ): unknown
}

/** Nuxt's names for its other builders: `webpack`, `@nuxt/rspack-builder`. */
const OTHER_BUILDER = /webpack|rspack/

/**
 * The module for Nuxt.
 *
 * @example
 * export default defineNuxtConfig({ modules: ['unplugin-aliases/nuxt'] })
 */
export function nuxtModule(given: Options | undefined, nuxt: object): void {
  const options = validateOptions(given ?? {})
  const instance = nuxt as Nuxt
  const framework = frameworkOf(instance.options)
  if (OTHER_BUILDER.test(String(instance.options.builder)))
    warnOnce("Pages get aliases only with Nuxt's Vite builder. With this one, only server routes do.")

  instance.hook('vite:extend', ({ config }) => {
    config.plugins ??= []
    config.plugins.push(...vitePlugins(options, framework))
  })
  instance.hook('nitro:config', config => {
    const plugins = [config.rollupConfig?.plugins ?? []].flat()
    // Nitro lists its alias plugin after those of modules.
    const ours = rollupPlugins(options, framework, () => hostAliasesOf(config.alias))
    config.rollupConfig = { ...config.rollupConfig, plugins: [...plugins, ...ours] }
  })
}

function frameworkOf(nuxt: Nuxt['options']): Framework {
  const verdicts = new WeakMap<Rule, boolean>()
  return {
    root: nuxt.rootDir,
    isGenerated: rule => memo(verdicts, rule, () => isGenerated(nuxt, rule)),
    targetsOfApp({ disk, packages }, specifier, importer) {
      // Nuxt's Vite builder adds a key for the folder of assets.
      const assets = toPath(nuxt.dir.assets, toPath(nuxt.srcDir))
      const aliases = { [basename(assets)]: toNative(assets), ...nuxt.alias }
      const key = Object.keys(aliases).find(name => specifier === name || specifier.startsWith(`${name}/`))
      if (key === undefined) return []
      // The app and its layers keep Nuxt's aliases. A workspace package may be inside their folders.
      const file = disk.real(importer)
      const packageFolder = packages.scopeOf(dirname(file))
      const isInLayer = layerFoldersOf(nuxt).some(layer => {
        const folder = disk.real(layer)
        return contains(folder, file) && packages.scopeOf(folder) === packageFolder
      })
      return isInLayer ? [] : [withoutSlash(toPath(aliases[key] + specifier.slice(key.length)))]
    },
  }
}

/**
 * Whether Nuxt generated a rule. It writes its aliases, its virtual modules and some packages' types into `paths`,
 * beside the user's keys.
 */
function isGenerated(nuxt: Nuxt['options'], rule: Rule): boolean {
  if (rule.source !== 'paths') return false
  const file = rule.locate()?.file
  const folders = [nuxt.buildDir, nuxt.typesDir ?? []].flat().map(folder => toPath(folder, toPath(nuxt.rootDir)))
  const isInBuildFolder =
    file !== undefined && (file.includes('/.nuxt/') || folders.some(folder => contains(folder, file)))
  const { tsConfig, appTsConfig, sharedTsConfig } = nuxt.typescript ?? {}
  const written = [tsConfig, appTsConfig, sharedTsConfig, nuxt.nitro?.typescript?.tsConfig].map(
    config => config?.compilerOptions?.paths,
  )
  return isInBuildFolder && !written.some(paths => paths && rule.key in paths)
}
