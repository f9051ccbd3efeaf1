import type * as Babel from '@babel/core'
import type { Project } from '../core/project.ts'
import { AliasError, codeOf } from '../core/diagnostics/errors.ts'
import { memo } from '../core/memo.ts'
import { ancestors, join } from '../core/paths.ts'
import { assertSupported, hasTrait } from '../core/versions.ts'

export type BabelCore = typeof Babel

const { createRequire } = process.getBuiltinModule('node:module')

const INSTALL_COMMANDS = [
  ['pnpm-lock.yaml', 'pnpm add -D'],
  ['yarn.lock', 'yarn add -D'],
  ['bun.lock', 'bun add -d'],
  ['package-lock.json', 'npm install -D'],
]

const babels = new Map<string, BabelCore>()

/** The copy of Babel that this file gets. */
export function babelFrom(file: string): BabelCore {
  return memo(babels, file, () => {
    const babel = createRequire(file)('@babel/core') as BabelCore
    assertSupported('Babel', babel.version)
    return babel
  })
}

/** Babel and its presets, as the app has them installed. */
export class Toolchain {
  private readonly fileInRoot: string
  private readonly found = new Map<string, string>()

  constructor(private readonly project: Project) {
    this.fileInRoot = project.disk.native(join(project.settings.root, '_.js'))
  }

  find(name: string): string | undefined {
    const { packages, settings } = this.project
    // Node remembers a package.json that it missed, so it is asked only once the folder is there.
    if (!this.found.has(name) && !packages.find(name, settings.root)) return undefined
    try {
      return memo(this.found, name, () => createRequire(this.fileInRoot).resolve(name))
    } catch (error) {
      if (codeOf(error) === 'MODULE_NOT_FOUND') return undefined
      throw error
    }
  }

  babel(): BabelCore {
    return babelFrom(this.fileInRoot)
  }

  /** Throws unless all these packages are installed. */
  demand(names: string[], path: string, reason: string): void {
    const missing = names.filter(name => !this.find(name))
    if (!missing.length) return
    const { disk, settings } = this.project
    const major = this.majorToInstall()
    const packages = missing.map(name => (major ? `${name}@${major}` : name))
    throw new AliasError(
      [
        `This file lies outside the app's root and ${reason}, but ${missing.join(' and ')} cannot be found from ${disk.native(settings.root)}.`,
        `  install: ${this.installCommand()} ${packages.join(' ')}`,
        '  or leave the file to the bundler, with the option "transpile": { "exclude": [...] } or "transpile": false.',
      ].join('\n'),
      { file: disk.native(path) },
    )
  }

  /** A preset must be of Babel's own major version, and Babel 8 needs a newer Node than we do. */
  private majorToInstall(): number | undefined {
    if (this.find('@babel/core')) return Number.parseInt(this.babel().version)
    return hasTrait('nodeRunsBabel8', process.versions.node) ? undefined : 7
  }

  private installCommand(): string {
    const { disk, settings } = this.project
    for (const folder of ancestors(settings.root))
      for (const [lockFile, command] of INSTALL_COMMANDS) if (disk.file(folder, lockFile)) return command
    return 'npm install -D'
  }
}
