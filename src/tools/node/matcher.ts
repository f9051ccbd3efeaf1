import type { Warning } from '../../common/errors.ts'
import type { NativePath, Path } from '../../common/paths.ts'
import type { Answer } from '../../core/index.ts'
import type { ImportRequest } from '../../host/import-request.ts'
import type { Negotiation } from '../../host/negotiate.ts'
import type { Negotiable } from '../../host/offers.ts'
import type { Setup } from './setup.ts'
import { AliasError, formatWarning } from '../../common/errors.ts'
import { dirname, toNative, toPath } from '../../common/paths.ts'
import { report } from '../../common/report.ts'
import { packageNameOf } from '../../common/specifier.ts'
import { describeMiss } from '../../core/index.ts'
import { completePath } from '../../host/complete.ts'
import { isInstalledName } from '../../host/import-request.ts'
import { LiveEngine } from '../../host/live-engine.ts'
import { negotiate } from '../../host/negotiate.ts'
import { spelledFor } from '../../host/spelling.ts'

const { fileURLToPath, pathToFileURL } = process.getBuiltinModule('node:url')

const reportWarning = (warning: Warning): void => report(formatWarning(warning))

export interface NodeRequest extends ImportRequest {
  /** The importer as Node spells it. */
  parent: NativePath
}

/** What the hooks for `import` and for `require` share. */
export class NodeMatcher {
  readonly root: string
  private readonly engine: LiveEngine
  private busy = false

  constructor({ root, options, tsconfig }: Setup, warn = reportWarning) {
    this.root = root
    this.engine = new LiveEngine(options, { root, tsconfig, fallbackExtensions: ['.node'], warn })
  }

  answer({ specifier, importer, conditions }: ImportRequest): Answer | undefined {
    return this.unlessBusy(() => this.engine.answer(specifier, importer, conditions))
  }

  complete(specifier: string, folder?: Path): Path | undefined {
    return this.unlessBusy(() => completePath(this.engine, specifier, folder))
  }

  negotiate<Found>(request: ImportRequest, answer: Negotiable): Negotiation<Found> {
    const negotiation = negotiate<Found>({ engine: this.engine }, request, answer)
    return { next: (...reply) => this.unlessBusy(() => negotiation.next(...reply))! }
  }

  /** A path as Node would spell its relative import. */
  spell({ importer, parent }: NodeRequest, path: Path): NativePath {
    return toNative(spelledFor(this.engine, importer, parent, path))
  }

  readsTsconfig(): boolean {
    return Boolean(this.unlessBusy(() => this.engine.options.tsconfig !== false))
  }

  isInstalled(file: Path): boolean {
    return Boolean(this.unlessBusy(() => this.engine.isInstalled(file)))
  }

  /** The URL of a deep import into a package without `exports`. Node's error has it too, but Yarn's does not. */
  urlInPackage(specifier: string, importerUrl: string): string | undefined {
    return this.unlessBusy(() => {
      const { packages } = this.engine
      const name = packageNameOf(specifier)
      const folder = name && packages.find(name, dirname(toPath(fileURLToPath(importerUrl))))
      if (!folder || packages.manifest(folder)?.data.exports) return undefined
      return pathToFileURL(toNative(folder)).href + specifier.slice(name.length)
    })
  }

  /**
   * Whether a file that was found after our miss is a package's. A later loader, such as tsx, might use another
   * config's `paths`.
   */
  isPackage(request: ImportRequest, found: Path): boolean {
    return Boolean(
      process.env.NODE_PATH || this.isInstalled(found) || this.unlessBusy(() => isInstalledName(this.engine, request)),
    )
  }

  /** Our error for a miss. It keeps Node's code, which callers use to tell a missing module from a broken one. */
  miss(request: ImportRequest, code: string): Error {
    return Object.assign(new AliasError(this.unlessBusy(() => this.describeMiss(request))!), { code })
  }

  /** Our error for a specifier that its rule blocks. */
  blocked(request: ImportRequest, notFoundCode: string): Error {
    return this.miss(request, request.specifier[0] === '#' ? 'ERR_PACKAGE_IMPORT_NOT_DEFINED' : notFoundCode)
  }

  private describeMiss({ specifier, importer, conditions }: ImportRequest): string {
    const message = describeMiss(this.engine, specifier, importer, conditions)
    const { outDir, owner } = this.engine.importer(importer).scope
    if (!outDir || owner?.config.option('rootDir')) return message
    return `${message}\n  hint:    if the file is elsewhere in the output, set "rootDir" to the folder that was compiled`
  }

  // Runs an action unless the engine is already running. It loads its parsers at first use, and those requests come
  // back through our hooks.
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
