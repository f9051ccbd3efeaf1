import type * as Babel from '@babel/core'
import type { Path } from '../common/paths.ts'
import type { Engine } from '../core/index.ts'
import { AliasError, codeOf } from '../common/errors.ts'
import { memo } from '../common/memo.ts'
import { join, toNative } from '../common/paths.ts'
import { assertSupported, hasTrait } from '../common/versions.ts'
import { installCommand, packageManagerOf } from '../host/package-manager.ts'

export type BabelCore = typeof Babel

const { createRequire } = process.getBuiltinModule('node:module')

const babels = new Map<string, BabelCore>()

/** The copy of Babel that this file resolves. */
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

  constructor(private readonly engine: Engine) {
    this.fileInRoot = toNative(join(engine.root, '_.js'))
  }

  find(name: string): string | undefined {
    const { packages, root } = this.engine
    // Node caches a missing package.json, so it is asked only once the folder exists.
    if (!this.found.has(name) && !packages.find(name, root)) return undefined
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
  assertInstalled(names: string[], path: Path, reason: string): void {
    const missing = names.filter(name => !this.find(name))
    if (!missing.length) return
    const { root } = this.engine
    const major = this.majorToInstall()
    const packages = missing.map(name => (major ? `${name}@${major}` : name))
    throw new AliasError(
      [
        `This file is outside the app's root and ${reason}, but ${missing.join(' and ')} cannot be found from ${toNative(root)}.`,
        `  install: ${installCommand(packageManagerOf(this.engine, this.engine.root), packages)}`,
        '  or leave the file to the bundler, with the option "transpile": { "exclude": [...] } or "transpile": false.',
      ].join('\n'),
      { file: path },
    )
  }

  /** The major version to suggest. A preset must match Babel's, and Babel 8 needs a newer Node than we do. */
  private majorToInstall(): number | undefined {
    if (this.find('@babel/core')) return Number.parseInt(this.babel().version)
    return hasTrait('nodeRunsBabel8', process.versions.node) ? undefined : 7
  }
}
