// Questions to esbuild's resolver. Each passes through all plugins, ours included, so we must know our own.
import type { OnResolveArgs, PluginBuild, ResolveResult } from 'esbuild'

export interface Request extends Pick<OnResolveArgs, 'path' | 'importer' | 'resolveDir' | 'kind' | 'namespace'> {
  with?: OnResolveArgs['with']
  /** We read it in the importer's text, and esbuild has not asked about it yet. */
  isAhead?: boolean
}

/** Travels with a request of ours as its `pluginData`. */
class Mark {
  hasReachedUs = false
  /** We answered a request just like it meanwhile, so the result may be our own answer. */
  isSpoiled = false

  /** `isUnique` says that an unmarked request just like this one can only be a plugin that passes it on. */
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

  /** What the importer would get if it had written `path` in the folder `resolveDir`. */
  resolve(request: Request, path: string, resolveDir: string): Promise<ResolveResult> {
    return this.send({ ...request, path, resolveDir }, new Mark(true))
  }

  /** What the import gives if we decline it. Nothing if an earlier plugin takes it, or if there is no telling. */
  async resolveWithoutUs(request: Request): Promise<ResolveResult | undefined> {
    const same = this.pending.get(keyOf(request))
    if (same) {
      same.isSpoiled = true
      return undefined
    }
    const mark = new Mark(request.isAhead === true)
    const result = await this.send(request, mark)
    // Our hook's filter may keep a relative path from us.
    const isPastEarlierPlugins = mark.hasReachedUs || request.path[0] === '.'
    return isPastEarlierPlugins && !mark.isSpoiled ? result : undefined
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
