// For the relative twin. Sets the options `compiler` and `script.fs` of @vitejs/plugin-vue. A transform is not enough:
// on a hot update the plugin compiles the file from the disk (`handleHotUpdate` in @vitejs/plugin-vue 6.1).
import type { Plugin, PluginContext } from 'rollup'
import type { StyleResolver } from '../../../edit/style-aliases.ts'
import { NAME } from '../../../common/errors.ts'
import { toPath } from '../../../common/paths.ts'
import { decode } from '../../../common/text.ts'
import { componentForVue, typesForVue } from '../../shared/vue-types.ts'
import { tildeTransform } from '../vue-assets.ts'

interface FileSystem {
  fileExists: (file: string) => boolean
  readFile: (file: string) => string | undefined
  realpath?: (file: string) => string
}

interface Compiler {
  parse: (source: string, options?: { filename?: string }) => unknown
}

interface VueOptions {
  compiler?: Compiler
  script?: { fs?: FileSystem }
}

const { readFileSync, realpathSync, statSync } = process.getBuiltinModule('node:fs')

const VUE_PLUGINS = ['vite:vue', 'unplugin-vue']

const DISK: FileSystem = {
  fileExists: isFile,
  readFile: file => (isFile(file) ? decode(readFileSync(file)) : undefined),
  realpath: file => (isFile(file) ? realpathSync(file) : file),
}

/** The user's own options, by the compiler that we made from them. A plugin may serve several builds. */
const originals = new WeakMap<Compiler, VueOptions>()

/**
 * Makes aliases work in the types of Vue's macros, and in a template's assets. `pluginsOf` is for a host that does not
 * list its plugins in `buildStart`.
 */
export function vuePlugin(
  resolverOf: (context: PluginContext) => StyleResolver,
  pluginsOf?: (context: PluginContext) => readonly { name: string; api?: unknown }[],
): Plugin {
  return {
    name: `${NAME}:vue`,
    transform: { order: 'post', ...tildeTransform(resolverOf) },
    // Version 5 of Vue's plugin loads its compiler in this hook.
    buildStart: {
      order: 'post',
      handler(input) {
        for (const plugin of pluginsOf?.(this) ?? input.plugins ?? []) {
          if (!VUE_PLUGINS.includes(plugin.name)) continue
          const api = plugin.api as { options?: VueOptions } | undefined
          if (api?.options?.compiler) api.options = withTwins(api.options, resolverOf(this))
          else this.warn(`The types of defineProps cannot take aliases: "${plugin.name}" has no api.options.compiler.`)
        }
      },
    },
  }
}

function withTwins(current: VueOptions, resolver: StyleResolver): VueOptions {
  const original = originals.get(current.compiler!) ?? current
  const { parse } = original.compiler!
  const fs = original.script?.fs ?? DISK
  const compiler: Compiler = {
    ...original.compiler,
    parse(source, options) {
      const file = options?.filename
      return parse(file?.endsWith('.vue') ? componentForVue(resolver, source, toPath(file)) : source, options)
    },
  }
  const readFile = (file: string): string | undefined => {
    const code = fs.readFile(file)
    return code && typesForVue(resolver, code, toPath(file))
  }
  originals.set(compiler, original)
  return { ...current, compiler, script: { ...current.script, fs: { ...fs, readFile } } }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile()
  } catch {
    // Vue also tries paths below a file, such as `a.ts/index.ts`.
    return false
  }
}
