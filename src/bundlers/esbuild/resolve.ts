// The resolve hook, for an alias that esbuild gets wrong and that was not rewritten in its importer.
import type { OnResolveResult } from 'esbuild'
import type { Path } from '../../common/paths.ts'
import type { Adapter } from './adapter.ts'
import type { Request } from './host.ts'
import type { Alias, Twin } from './twins.ts'
import { toPath } from '../../common/paths.ts'
import { hostMayMisread } from '../shared/host-tsconfig.ts'
import { importerIn, isEntryFile } from '../shared/importers.ts'
import { isSpeculative } from '../../edit/uses.ts'
import { isFile } from './twins.ts'

/** The namespace of the empty module that replaces a file which the `browser` field turns off. */
export const DISABLED = 'aliases-disabled'

/** Answers the resolve hook for one build. */
export class Resolver {
  /** The files that we gave to esbuild. It applies no tsconfig and no package `type` to them. */
  readonly handedOver = new Set<Path>()

  constructor(private readonly adapter: Adapter) {}

  /** Returns undefined to leave the import to later plugins and to esbuild. */
  async resolve(request: Request): Promise<OnResolveResult | undefined> {
    const { session, twins } = this.adapter
    if (request.kind === 'entry-point' && isEntryFile(session.engine, request.path, request.resolveDir))
      return undefined
    const importRequest = twins.importRequestOf(
      request,
      importerIn(session.engine, request.resolveDir, request.importer),
    )
    if (!importRequest) return undefined
    const isInstalled = session.engine.importer(importRequest.importer).scope.installed
    if (!isInstalled && this.adapter.browserField.entryFor(request.path, request.resolveDir) === false)
      return this.noteTurnedOff(request)

    const answer = session.ask(importRequest)
    if (answer?.kind === 'external') return { path: answer.url, external: true }
    if (!answer && !hostMayMisread(session.engine, importRequest)) return undefined
    const alias = { request, importRequest, answer }
    const twin = await twins.find(alias)
    return twin ? this.correct(alias, twin) : this.reportMiss(alias)
  }

  private async correct(alias: Alias, twin: Twin): Promise<OnResolveResult | undefined> {
    const { host, twins } = this.adapter
    const own = await host.resolveWithoutUs(alias.request)
    if (own && twins.isRight(alias, twin, own)) return undefined
    const { errors, warnings, path, namespace, ...rest } = twin.found
    if (errors.length) return { errors, warnings }
    if (twins.isTurnedOff(twin.found)) return { path, namespace: DISABLED, warnings }
    if (isFile(twin.found)) this.handedOver.add(toPath(path))
    return { ...rest, path, namespace: namespace || undefined, warnings }
  }

  private async reportMiss({ request, importRequest, answer }: Alias): Promise<OnResolveResult | undefined> {
    const { session, host } = this.adapter
    const mayFail = !answer || isSpeculative(session.engine, importRequest, answer)
    const isLeftToHost = mayFail && (await host.resolve(request, request.path, request.resolveDir)).errors.length > 0
    return isLeftToHost ? undefined : { errors: [{ text: session.miss(importRequest).message }] }
  }

  /**
   * Remembers the main file of a linked package that is turned off. That file reaches our load hook with no sign of it.
   */
  private async noteTurnedOff(request: Request): Promise<undefined> {
    const { host, browserField } = this.adapter
    const found = await host.resolve(request, request.path, request.resolveDir)
    if (isFile(found)) browserField.mainFilesTurnedOff.add(toPath(found.path))
  }
}
