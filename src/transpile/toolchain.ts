import type { Project } from '../core/project.ts'
import type { BabelCore } from './app-config.ts'
import { AliasError, codeOf } from '../core/errors.ts'
import { ancestors, join } from '../core/paths.ts'

const { createRequire } = process.getBuiltinModule('node:module')

const INSTALL_COMMANDS = [['pnpm-lock.yaml', 'pnpm add -D'], ['yarn.lock', 'yarn add -D'], ['bun.lock', 'bun add -d'], ['package-lock.json', 'npm install -D']]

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
    }
    catch (error) {
      if (codeOf(error) === 'MODULE_NOT_FOUND') return undefined
      throw error
    }
  }

  babel(): BabelCore {
    return this.require('@babel/core') as BabelCore
  }

  /** Makes Babel read an edited CommonJS config or plugin again. Node offers no such thing for an ES module: then this gives false. */
  forget(file: string): boolean {
    const loaded = this.require.cache[file]
    const isEsm = /\.m[jt]s$/.test(file) || (/\.[jt]s$/.test(file) && this.project.packages.nearest(this.project.disk.inner(`${file}/..`))?.data.type === 'module')
    if (loaded) delete this.require.cache[file]
    return !isEsm
  }

  /** Throws unless all these packages are installed. */
  demand(names: string[], path: string, reason: string): void {
    const missing = names.filter(name => !this.find(name))
    if (!missing.length) return
    const { disk, settings } = this.project
    const command = [...ancestors(settings.root)].flatMap(folder => INSTALL_COMMANDS.filter(([lock]) => disk.file(folder, lock)))[0]?.[1] ?? 'npm install -D'
    // A preset must be of Babel's own major version, and Babel 8 needs a newer Node than we do.
    const major = this.find('@babel/core') ? Number.parseInt(this.babel().version) : Number.parseInt(process.versions.node) < 22 ? 7 : undefined
    throw new AliasError([
      `This file lies outside the app's root and ${reason}, but ${missing.join(' and ')} cannot be found from ${disk.native(settings.root)}.`,
      `  install: ${command} ${missing.map(name => major ? `${name}@${major}` : name).join(' ')}`,
      '  or leave the file to the bundler, with the option "transpile": { "exclude": [...] } or "transpile": false.',
    ].join('\n'), { file: disk.native(path) })
  }
}
