import type { Warning } from '../../core/diagnostics/errors.ts'
import type { Answer, FileAnswer } from '../../core/types.ts'
import type { Setup } from './setup.ts'
import { AliasError, formatWarning } from '../../core/diagnostics/errors.ts'
import { describeMiss } from '../../core/diagnostics/miss.ts'
import { report } from '../../core/diagnostics/report.ts'
import { LiveEngine } from '../../core/live-engine.ts'
import { dirname } from '../../core/paths.ts'
import { outranks } from '../../core/precedence.ts'
import { packageNameOf } from '../../core/specifier.ts'
import { completePath } from '../complete.ts'

const { fileURLToPath, pathToFileURL } = process.getBuiltinModule('node:url')

export interface Request {
  specifier: string
  importer: string
  conditions: readonly string[]
}

const reportWarning = (warning: Warning): void => report(formatWarning(warning))

/** What the hooks for `import` and for `require` share. */
export class NodeMatcher {
  readonly root: string
  private readonly engine: LiveEngine
  private busy = false

  constructor({ root, options }: Setup, warn = reportWarning) {
    this.root = root
    this.engine = new LiveEngine(options, { root, fallbackExtensions: ['.node'], warn })
  }

  answer({ specifier, importer, conditions }: Request): Answer | undefined {
    return this.unlessBusy(() => this.engine.answer(specifier, importer, conditions))
  }

  complete(path: string): string | undefined {
    return this.unlessBusy(() => completePath(this.engine, path))
  }

  native(target: string): string {
    return this.engine.disk.native(target)
  }

  /** Whether our file stands, although Node or a loader completed the open target to `found`. */
  outranks(answer: FileAnswer, found: string): boolean {
    return Boolean(this.unlessBusy(() => outranks(this.engine.project, answer, found)))
  }

  readsTsconfig(): boolean {
    return Boolean(this.unlessBusy(() => this.engine.project.settings.options.tsconfig !== false))
  }

  isInstalled(file: string): boolean {
    return Boolean(this.unlessBusy(() => this.engine.project.isInstalled(this.engine.disk.inner(file))))
  }

  /** The URL that a deep import into a package without `exports` spells. Node's error says it too, but Yarn's does not. */
  urlInPackage(specifier: string, importerUrl: string): string | undefined {
    return this.unlessBusy(() => {
      const { disk, packages } = this.engine.project
      const name = packageNameOf(specifier)
      const folder = name && packages.find(name, dirname(disk.inner(fileURLToPath(importerUrl))))
      if (!folder || packages.manifest(folder)?.data.exports) return undefined
      return pathToFileURL(disk.native(folder)).href + specifier.slice(name.length)
    })
  }

  /** After a miss only a package may answer. A loader further down, such as tsx, would try another config's `paths`. */
  isPackage({ specifier, importer }: Request, found: string): boolean {
    if (process.env.NODE_PATH || this.isInstalled(found)) return true
    const { disk, packages } = this.engine.project
    const name = packageNameOf(specifier)
    return name !== undefined && packages.find(name, dirname(disk.inner(importer))) !== undefined
  }

  /** Keeps Node's code, which callers test to tell an absent module from a broken one. */
  miss(request: Request, code: string): Error {
    return Object.assign(new AliasError(this.unlessBusy(() => this.describeMiss(request))!), { code })
  }

  /** For a specifier that its rule forbids. */
  blocked(request: Request, notFoundCode: string): Error {
    return this.miss(request, request.specifier[0] === '#' ? 'ERR_PACKAGE_IMPORT_NOT_DEFINED' : notFoundCode)
  }

  private describeMiss({ specifier, importer, conditions }: Request): string {
    const message = describeMiss(this.engine, specifier, importer, conditions)
    const { outDir, owner } = this.engine.importer(importer).scope
    if (!outDir || owner?.config.option('rootDir')) return message
    return `${message}\n  hint:    if the file is elsewhere in the output, set "rootDir" to the folder that was compiled`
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
