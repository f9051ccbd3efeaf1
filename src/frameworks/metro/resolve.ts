// Metro's `resolver.resolveRequest`.
import type { Path } from '../../common/paths.ts'
import type { Answer } from '../../core/index.ts'
import type { LiveEngine } from '../../host/live-engine.ts'
import type { Negotiator } from '../../host/negotiate.ts'
import type { Offer } from '../../host/offers.ts'
import { AliasError } from '../../common/errors.ts'
import { childOf, dirname, relative, toNative, toPath, withoutSlash } from '../../common/paths.ts'
import { describeMiss } from '../../core/index.ts'
import { stemOf } from '../../emit/specifiers/file-names.ts'
import { isVariantOf, platformChoice } from '../../emit/specifiers/platforms.ts'
import { negotiate, runSync } from '../../host/negotiate.ts'
import { isNotAtPath, isNotFound, originClearOfAppPaths } from './patches.ts'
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

interface MetroNegotiator extends Negotiator {
  engine: LiveEngine
}

export type ResolveRequest = (context: Context, specifier: string, platform: string | null) => Resolution

/** The importer that Metro makes up for an entry point: `/app/.`. */
const ENTRY_ORIGIN = /[/\\]\.$/

/**
 * Creates our `resolveRequest`. The user's resolver sees a specifier first, as a host's own alias does, and then the
 * path that an alias gave.
 */
export function createResolveRequest(
  negotiator: MetroNegotiator,
  own: ResolveRequest | null | undefined,
): ResolveRequest {
  return (outerContext, outerSpecifier, outerPlatform) => {
    let wasPassedOn = false
    const withAliases: ResolveRequest = (context, specifier, platform) => {
      wasPassedOn = true
      const inner = { ...context, resolveRequest: outerContext.resolveRequest }
      return new MetroRequest(negotiator, inner, specifier, platform, own).resolve()
    }
    if (!own) return withAliases(outerContext, outerSpecifier, outerPlatform)
    try {
      return own({ ...outerContext, resolveRequest: withAliases }, outerSpecifier, outerPlatform)
    } catch (error) {
      // Some resolvers call metro-resolver themselves, and never call the next resolver.
      if (wasPassedOn || !isNotFound(error)) throw error
      return withAliases(outerContext, outerSpecifier, outerPlatform)
    }
  }
}

class MetroRequest {
  private readonly engine: LiveEngine
  private readonly importer: Path
  private readonly conditions: string[]

  constructor(
    private readonly negotiator: MetroNegotiator,
    private readonly context: Context,
    private readonly specifier: string,
    private readonly platform: string | null,
    private readonly own: ResolveRequest | null | undefined,
  ) {
    this.engine = negotiator.engine
    this.importer = toPath(context.originModulePath)
    this.conditions = [
      context.isESMImport === false ? 'require' : 'import',
      ...(context.unstable_conditionNames ?? []),
      ...(context.unstable_conditionsByPlatform?.[platform ?? ''] ?? []),
    ]
  }

  resolve(): Resolution {
    const { engine, context, specifier, importer, conditions } = this
    engine.catchUp()
    const answer = ENTRY_ORIGIN.test(context.originModulePath)
      ? undefined
      : engine.answer(specifier, importer, conditions)
    if (!answer) return context.resolveRequest(context, specifier, this.platform)
    warnOfSplitFolder(engine, specifier, importer, conditions, answer)
    // The app's copy of a package comes after `extraNodeModules` and after the importer's own `browser` field.
    const isShared = answer.rule.source === 'appPackage'
    const ownCopy = isShared
      ? unlessNotFound(() => context.resolveRequest(context, specifier, this.platform))
      : undefined
    return ownCopy ?? this.follow(openToPlatforms(engine, answer))
  }

  private follow(answer: Answer): Resolution {
    const { engine, specifier, importer, conditions } = this
    if (answer.kind === 'external')
      throw new AliasError(`${JSON.stringify(specifier)} is mapped to ${answer.url}, and Metro cannot load a URL.`)

    let metrosChoice: Resolution | undefined
    const outcome = runSync(
      negotiate<Resolution>(this.negotiator, { specifier, importer, conditions }, answer),
      offer => {
        const found = this.resolveOffer(offer)
        metrosChoice ??= found
        return { found, file: found?.filePath === undefined ? undefined : toPath(found.filePath) }
      },
    )
    if (outcome.kind === 'found') return outcome.found
    if (outcome.kind === 'missing') throw new AliasError(describeMiss(engine, specifier, importer, conditions))
    // Metro does not see our file, as when `sourceExts` lacks `ts`. The relative import would give Metro's choice too.
    if (metrosChoice) return metrosChoice
    throw new AliasError(
      `${JSON.stringify(specifier)} in ${toNative(importer)} is ${toNative(outcome.answer.path)}, which Metro does not see. It must be in "projectRoot" or "watchFolders", have one of "sourceExts" or "assetExts", and not match "blockList". Restart Metro after adding an alias to another folder.`,
    )
  }

  private resolveOffer(offer: Offer): Resolution | undefined {
    const { context, platform } = this
    switch (offer.kind) {
      // Metro knows files that the matcher does not: `Button.ios.tsx` without a `Button.tsx`, or `logo@2x.png` alone.
      case 'target':
        return this.atPath(offer.path)
      case 'file':
        return this.atPath(offer.answer.linkPath)
      case 'package':
        return this.ask(offer.request, { ...context, originModulePath: toNative(childOf(offer.from, 'package.json')) })
      case 'name': {
        const originModulePath = originClearOfAppPaths(this.engine, offer.request, this.importer)
        const asked = originModulePath ? { ...context, originModulePath } : context
        return unlessNotFound(() => context.resolveRequest(asked, offer.request, platform))
      }
    }
  }

  /** Resolves the relative import of a path. */
  private atPath(path: Path): Resolution | undefined {
    return this.ask(relative(dirname(this.importer), path), this.context, isNotAtPath)
  }

  private ask(specifier: string, context: Context, isMiss = isNotFound): Resolution | undefined {
    const resolveRequest = this.own ?? context.resolveRequest
    return unlessNotFound(() => resolveRequest(context, specifier, this.platform), isMiss)
  }
}

/**
 * `moduleSuffixes` shows one platform to the editor, and pins every name. Metro must still complete a name for the
 * platform that it builds, and by its own settings.
 */
function openToPlatforms(engine: LiveEngine, answer: Answer): Answer {
  if (answer.kind !== 'file' || !answer.isPinned || engine.options.extensions) return answer
  const { target, linkPath } = answer
  const isCompleted = [target, childOf(withoutSlash(target), 'index')].includes(stemOf(linkPath))
  const hasChoice =
    isCompleted || platformChoice(engine, target, linkPath) !== undefined || isVariantOf(target, linkPath)
  return hasChoice ? { ...answer, isPinned: false, isOpen: true } : answer
}

function unlessNotFound(resolve: () => Resolution, isMiss = isNotFound): Resolution | undefined {
  try {
    return resolve()
  } catch (error) {
    if (isMiss(error)) return undefined
    throw error
  }
}
