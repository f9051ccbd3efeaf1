// Sends requests to esbuild's resolver. Each request passes through all plugins, ours included, so our hook must
// recognize the requests that we sent.
import type { OnResolveArgs, PluginBuild, ResolveResult } from 'esbuild'

export interface Request extends Pick<OnResolveArgs, 'path' | 'importer' | 'resolveDir' | 'kind' | 'namespace'> {
  with?: OnResolveArgs['with']
  /** True if we read this import in the importer's text, and esbuild has not asked about it yet. */
  isAhead?: boolean
}

/** Marks a request as ours. It travels as the request's `pluginData`. */
class Mark {
  hasReachedUs = false
  /** True if our hook answered an equal request in the meantime. The result may then be our own answer. */
  mayBeOurAnswer = false

  /** With `isUnique`, an equal request without a mark can only be this request, passed on by another plugin. */
  constructor(readonly isUnique: boolean) {}
}

const keyOf = ({ kind, path, importer, resolveDir }: Request): string => `${kind}\0${path}\0${importer}\0${resolveDir}`

export class Host {
  private readonly pending = new Map<string, Mark>()

  constructor(private readonly build: PluginBuild) {}

  /** Notes that a request has reached our hook. Returns whether it is one of ours, which the hook must decline. */
  receive(request: OnResolveArgs): boolean {
    if (request.pluginData instanceof Mark) {
      request.pluginData.hasReachedUs = true
      return true
    }
    // A plugin that passes a request on through `build.resolve` may drop its `pluginData`.
    return this.pending.size > 0 && this.pending.get(keyOf(request))?.isUnique === true
  }

  /** Resolves `path` as if the importer had written it in the folder `resolveDir`. */
  resolve(request: Request, path: string, resolveDir: string): Promise<ResolveResult> {
    return this.send({ ...request, path, resolveDir }, new Mark(true))
  }

  /**
   * Resolves the import as if we declined it. Returns undefined if an earlier plugin takes it, or if we cannot tell.
   */
  async resolveWithoutUs(request: Request): Promise<ResolveResult | undefined> {
    const same = this.pending.get(keyOf(request))
    if (same) {
      same.mayBeOurAnswer = true
      return undefined
    }
    const mark = new Mark(request.isAhead === true)
    const result = await this.send(request, mark)
    // A relative path may never reach our hook, because of the hook's filter.
    const isPastEarlierPlugins = mark.hasReachedUs || request.path[0] === '.'
    return isPastEarlierPlugins && !mark.mayBeOurAnswer ? result : undefined
  }

  private async send(request: Request, mark: Mark): Promise<ResolveResult> {
    const { path, importer, kind, namespace, resolveDir, with: attributes } = request
    const key = keyOf(request)
    this.pending.set(key, mark)
    try {
      const options = { importer, kind, namespace, resolveDir, pluginData: mark }
      return await this.build.resolve(path, { ...options, ...(attributes && { with: attributes }) })
    } finally {
      this.pending.delete(key)
    }
  }
}
