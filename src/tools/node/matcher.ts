import type { Answer } from '../../core/types.ts'
import { AliasError, formatWarning } from '../../core/diagnostics/errors.ts'
import { describeMiss } from '../../core/diagnostics/miss.ts'
import { dirname } from '../../core/paths.ts'
import { packageNameOf } from '../../core/specifier.ts'
import { completePath } from '../complete.ts'
import { LiveEngine } from '../../core/live-engine.ts'
import { report } from '../../core/diagnostics/report.ts'

const { fileURLToPath, pathToFileURL } = process.getBuiltinModule('node:url')

export interface Request {
  specifier: string
  importer: string
  conditions: readonly string[]
}

/** What the hooks for `import` and for `require` share. */
export class NodeMatcher {
  private readonly engine: LiveEngine
  private busy = false

  constructor(readonly root: string) {
    this.engine = new LiveEngine(
      {},
      { root, fallbackExtensions: ['.node'], warn: warning => report(formatWarning(warning)) },
    )
  }

  answer({ specifier, importer, conditions }: Request): Answer | undefined {
    return this.unlessBusy(() => this.engine.answer(specifier, importer, conditions))
  }

  complete(path: string): string | undefined {
    return this.unlessBusy(() => completePath(this.engine, path))
  }

  /** The URL that a deep import into a package without `exports` spells. Node's error says it too, but Yarn's does not. */
  urlInPackage(specifier: string, importerUrl: string): string | undefined {
    const {
      disk,
      project: { packages },
    } = this.engine
    const name = packageNameOf(specifier)
    const folder = name && packages.find(name, dirname(disk.inner(fileURLToPath(importerUrl))))
    return folder && !this.unlessBusy(() => packages.manifest(folder)?.data.exports)
      ? pathToFileURL(disk.native(folder)).href + specifier.slice(name.length)
      : undefined
  }

  /** After a miss only a package may answer. A loader further down, such as tsx, would try another config's `paths`. */
  isPackage({ specifier, importer }: Request, found: string): boolean {
    const { disk, project } = this.engine
    const name = packageNameOf(specifier)
    return Boolean(
      process.env.NODE_PATH ||
      project.isInstalled(disk.inner(found)) ||
      (name && project.packages.find(name, dirname(disk.inner(importer)))),
    )
  }

  /** Keeps Node's code, which callers test to tell an absent module from a broken one. */
  miss({ specifier, importer, conditions }: Request, code: string): Error {
    return Object.assign(
      new AliasError(this.unlessBusy(() => describeMiss(this.engine, specifier, importer, conditions))!),
      { code },
    )
  }

  // The engine loads its parsers at first use, and those requests come back through the hooks.
  private unlessBusy<Result>(action: () => Result): Result | undefined {
    if (this.busy) return undefined
    this.busy = true
    try {
      return action()
    } finally {
      this.busy = false
    }
  }
}
