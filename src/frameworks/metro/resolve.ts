// Metro's `resolver.resolveRequest`.
import type { LiveEngine } from '../../core/live-engine.ts'
import type { Answer, FileAnswer, MissAnswer, PackageAnswer } from '../../core/types.ts'
import { AliasError } from '../../core/diagnostics/errors.ts'
import { describeMiss } from '../../core/diagnostics/miss.ts'
import { dirname, join, relative } from '../../core/paths.ts'
import { outranks } from '../../core/precedence.ts'
import { DEFAULT_EXTENSIONS } from '../../core/probe.ts'
import { matchPaths } from '../../core/sources/tsconfig.ts'
import { warnOfSplitFolder } from './split-folder.ts'

/** The part of Metro's `ResolutionContext` that is read here. */
interface Context {
  originModulePath: string
  resolveRequest: ResolveRequest
  isESMImport?: boolean
  unstable_conditionNames?: readonly string[]
  unstable_conditionsByPlatform?: Record<string, readonly string[] | undefined>
}

interface Resolution {
  type: string
  filePath?: string
}

export type ResolveRequest = (context: Context, specifier: string, platform: string | null) => Resolution

/** They have no code, and each copy of metro-resolver has classes of its own, so Expo too tells them by name. */
const NOT_FOUND_ERRORS = ['FailedToResolveNameError', 'FailedToResolvePathError', 'PackageImportNotResolvedError']

/** The importer that Metro makes up for an entry point: `/app/.`. */
const ENTRY_ORIGIN = /[/\\]\.$/

const isNotFound = (error: unknown): boolean =>
  NOT_FOUND_ERRORS.includes((error as Error | undefined)?.constructor.name ?? '')

/** The user's resolver sees a specifier first, as a host's own alias does, and then the path that an alias gave. */
export function createResolveRequest(engine: LiveEngine, own: ResolveRequest | null | undefined): ResolveRequest {
  return (outerContext, outerSpecifier, outerPlatform) => {
    let wasPassedOn = false
    const withAliases: ResolveRequest = (context, specifier, platform) => {
      wasPassedOn = true
      const inner = { ...context, resolveRequest: outerContext.resolveRequest }
      return new MetroRequest(engine, inner, specifier, platform, own).resolve()
    }
    if (!own) return withAliases(outerContext, outerSpecifier, outerPlatform)
    try {
      return own({ ...outerContext, resolveRequest: withAliases }, outerSpecifier, outerPlatform)
    } catch (error) {
      // Some resolvers call metro-resolver themselves, and never the next in line.
      if (wasPassedOn || !isNotFound(error)) throw error
      return withAliases(outerContext, outerSpecifier, outerPlatform)
    }
  }
}

class MetroRequest {
  private readonly importer: string
  private readonly conditions: string[]

  constructor(
    private readonly engine: LiveEngine,
    private readonly context: Context,
    private readonly specifier: string,
    private readonly platform: string | null,
    private readonly own: ResolveRequest | null | undefined,
  ) {
    this.importer = context.originModulePath
    this.conditions = [
      context.isESMImport === false ? 'require' : 'import',
      ...(context.unstable_conditionNames ?? []),
      ...(context.unstable_conditionsByPlatform?.[platform ?? ''] ?? []),
    ]
  }

  resolve(): Resolution {
    const { engine, context, specifier, importer, conditions } = this
    engine.catchUp()
    const answer = ENTRY_ORIGIN.test(importer) ? undefined : engine.answer(specifier, importer, conditions)
    if (!answer) return context.resolveRequest(context, specifier, this.platform)
    warnOfSplitFolder(engine, specifier, importer, conditions, answer)
    return this.follow(answer)
  }

  private follow(answer: Answer): Resolution {
    if (answer.kind === 'file') return this.toFile(answer)
    if (answer.kind === 'package') return this.toPackage(answer)
    if (answer.kind === 'missing') return this.afterMiss(answer)
    throw new AliasError(`${JSON.stringify(this.specifier)} is mapped to ${answer.url}, and Metro cannot load a URL.`)
  }

  private toFile(answer: FileAnswer): Resolution {
    const chosen = answer.isOpen ? this.atPath(answer.target) : undefined
    if (chosen && !this.isOutranked(chosen, answer)) return chosen
    const resolution = this.atPath(this.engine.disk.inner(answer.linkPath)) ?? chosen
    if (resolution) return resolution
    throw new AliasError(
      `${JSON.stringify(this.specifier)} in ${this.importer} is ${answer.path}, which Metro does not see. It must lie in "projectRoot" or "watchFolders", have one of "sourceExts" or "assetExts", and be clear of "blockList". Restart Metro after adding an alias to another folder.`,
    )
  }

  /** Between `a.js` and `a.ts`, TypeScript's order holds. An extension such as `e2e.ts` is the user's choice. */
  private isOutranked({ filePath }: Resolution, answer: FileAnswer): boolean {
    const { project } = this.engine
    const userExtensions = project.probe.extensions.filter(extension => !DEFAULT_EXTENSIONS.includes(extension))
    return filePath !== undefined && outranks(project, answer, filePath, userExtensions)
  }

  private toPackage(answer: PackageAnswer): Resolution {
    const { disk } = this.engine
    const originModulePath = disk.native(join(disk.inner(answer.from), 'package.json'))
    const resolution = this.ask(answer.request, { ...this.context, originModulePath })
    if (resolution) return resolution
    if (answer.file) return this.toFile(answer.file)
    throw this.miss()
  }

  /** Metro knows files that the matcher does not: `Button.ios.tsx` without a `Button.tsx`, or `logo@2x.png` alone. */
  private afterMiss({ targets, final }: MissAnswer): Resolution {
    for (const { path } of targets) {
      const resolution = this.atPath(path)
      if (resolution) return resolution
    }
    const { context, specifier, platform } = this
    const byName = final
      ? undefined
      : unlessNotFound(() => context.resolveRequest(this.clearOfAppPaths(), specifier, platform))
    if (byName) return byName
    throw this.miss()
  }

  /**
   * Expo applies the app's tsconfig to every importer outside `node_modules`, so it would answer a package's miss with
   * a file of the app's (@expo/cli 57, src/start/server/metro/createTypescriptResolver.ts).
   */
  private clearOfAppPaths(): Context {
    const { engine, context } = this
    const { path, scope } = engine.importer(this.importer)
    const app = engine.project.appConfig()
    const mayMisapply = app && app !== scope.owner?.config && (app.baseUrl || matchPaths(app, this.specifier))
    return mayMisapply
      ? { ...context, originModulePath: engine.disk.native(join(dirname(path), 'node_modules/_')) }
      : context
  }

  /** What the relative import of a path gives. */
  private atPath(path: string): Resolution | undefined {
    return this.ask(relative(dirname(this.engine.disk.inner(this.importer)), path), this.context)
  }

  private ask(specifier: string, context: Context): Resolution | undefined {
    const resolveRequest = this.own ?? context.resolveRequest
    return unlessNotFound(() => resolveRequest(context, specifier, this.platform))
  }

  private miss(): AliasError {
    return new AliasError(describeMiss(this.engine, this.specifier, this.importer, this.conditions))
  }
}

function unlessNotFound(resolve: () => Resolution): Resolution | undefined {
  try {
    return resolve()
  } catch (error) {
    if (isNotFound(error)) return undefined
    throw error
  }
}
