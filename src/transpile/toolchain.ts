import type { Project } from '../core/project.ts'
import type { BabelCore } from './app-config.ts'
import { AliasError, codeOf } from '../core/diagnostics/errors.ts'
import { memo } from '../core/memo.ts'
import { ancestors, dirname, join } from '../core/paths.ts'
import { hasScriptExtension } from '../core/scripts.ts'

const { createRequire } = process.getBuiltinModule('node:module')

const INSTALL_COMMANDS = [
  ['pnpm-lock.yaml', 'pnpm add -D'],
  ['yarn.lock', 'yarn add -D'],
  ['bun.lock', 'bun add -d'],
  ['package-lock.json', 'npm install -D'],
]

/** The text that each script had when it was loaded. Process-wide, as Node's cache is. */
const loadedTexts = new Map<string, string>()

/** Babel and its presets, as the app has them installed. */
export class Toolchain {
  constructor(private readonly project: Project) {}

  private get require(): NodeJS.Require {
    return createRequire(this.project.disk.native(join(this.project.settings.root, '_.js')))
  }

  find(name: string): string | undefined {
    try {
      // Node remembers a package.json that it missed, so it is asked only once the folder is there.
      return this.project.packages.find(name, this.project.settings.root) && this.require.resolve(name)
    } catch (error) {
      if (codeOf(error) === 'MODULE_NOT_FOUND') return undefined
      throw error
    }
  }

  babel(): BabelCore {
    return this.require('@babel/core') as BabelCore
  }

  /**
   * Makes Babel read the edited ones among these configs and plugins again. Gives those for which nothing can:
   * Node keeps an ES module, and Babel 8 any script, for the life of the process.
   */
  reload(paths: string[]): string[] {
    const { disk, packages } = this.project
    return paths.filter(hasScriptExtension).filter(path => {
      const text = disk.config(path)
      if (text === undefined || memo(loadedTexts, path, () => text) === text) return false
      const isEsm =
        /\.m[jt]s$/.test(path) || (/\.[jt]s$/.test(path) && packages.nearest(dirname(path))?.data.type === 'module')
      if (isEsm || Number.parseInt(this.babel().version) > 7) return true
      loadedTexts.set(path, text)
      delete this.require.cache[disk.native(path)]
      return false
    })
  }

  /** Throws unless all these packages are installed. */
  demand(names: string[], path: string, reason: string): void {
    const missing = names.filter(name => !this.find(name))
    if (!missing.length) return
    const { disk, settings } = this.project
    const command =
      [...ancestors(settings.root)].flatMap(folder =>
        INSTALL_COMMANDS.filter(([lock]) => disk.file(folder, lock)),
      )[0]?.[1] ?? 'npm install -D'
    // A preset must be of Babel's own major version, and Babel 8 needs a newer Node than we do.
    const major = this.find('@babel/core')
      ? Number.parseInt(this.babel().version)
      : Number.parseInt(process.versions.node) < 22
        ? 7
        : undefined
    throw new AliasError(
      [
        `This file lies outside the app's root and ${reason}, but ${missing.join(' and ')} cannot be found from ${disk.native(settings.root)}.`,
        `  install: ${command} ${missing.map(name => (major ? `${name}@${major}` : name)).join(' ')}`,
        '  or leave the file to the bundler, with the option "transpile": { "exclude": [...] } or "transpile": false.',
      ].join('\n'),
      { file: disk.native(path) },
    )
  }
}
