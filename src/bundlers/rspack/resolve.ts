// Rspack's resolver takes no plugins, so the request is rewritten just before it, and after the user's externals.
import type { Compiler, ResolveData } from '@rspack/core'
import type { RequestType } from '../../core/request-types.ts'
import type { Answer, FileAnswer } from '../../core/types.ts'
import type { ImportRequest } from '../shared/import-request.ts'
import type { Offer } from '../shared/offers.ts'
import type { Session } from '../shared/session.ts'
import type { ExtensionSettings } from '../webpack/requests.ts'
import type { DependencyType, HostResolver } from './host-resolver.ts'
import { AliasError, NAME } from '../../core/diagnostics/errors.ts'
import { isObject } from '../../core/disk/json.ts'
import { memo } from '../../core/memo.ts'
import { basename, dirname, extname } from '../../core/paths.ts'
import { requestTypeOfStylesheet, styleConditions } from '../../core/request-types.ts'
import { unlessHostAlias } from '../shared/host-alias.ts'
import { fileOffer, isOutranked, offersFor } from '../shared/offers.ts'
import { requestOf } from '../webpack/requests.ts'
import { dependencyTypeOf } from './dependency-type.ts'
import { Failures } from './failures.ts'
import { HostResolvers } from './host-resolver.ts'

const { isAbsolute } = process.getBuiltinModule('node:path')

/** No resolver finds this, so Rspack raises the error that is then reworded. */
const UNRESOLVABLE = `${NAME}/unresolved/`

/** What Rspack is to resolve in an alias's place. */
interface Replacement {
  request: string
  folder?: string
  /** Our words for it, should Rspack find nothing. */
  failure?: () => Error
}

/** What holds for all the imports of one module. */
interface Issuer {
  importer: string
  requestType: RequestType | undefined
  hosts: Record<DependencyType, HostResolver>
}

export function tapFactory(compiler: Compiler, session: Session, userSettings: ExtensionSettings): void {
  const failures = new Failures(compiler)
  compiler.hooks.compilation.tap(NAME, (_, { normalModuleFactory }) => {
    const rewriter = new RequestRewriter(compiler, session, new HostResolvers(compiler, userSettings))
    normalModuleFactory.hooks.resolve.tap(NAME, (data: ResolveData) => {
      const start = data.request.lastIndexOf('!') + 1
      const specifier = data.request.slice(start)
      const { issuer } = data.contextInfo
      // Rspack 1 crashes when an entry stops resolving in watch mode, as it would under a half-written config.
      if (!specifier || (!issuer && (specifier[0] === '.' || isAbsolute(specifier)))) return
      const replacement = rewriter.replace(specifier, issuer, data.context)
      if (!replacement) return
      data.request = data.request.slice(0, start) + replacement.request
      if (replacement.folder) data.context = replacement.folder
      if (replacement.failure) failures.expect(replacement.request, data.context, replacement.failure)
    })
  })
}

class RequestRewriter {
  private readonly issuers = new Map<string, Issuer>()

  constructor(
    private readonly compiler: Compiler,
    private readonly session: Session,
    private readonly resolvers: HostResolvers,
  ) {}

  replace(specifier: string, issuer: string, folder: string): Replacement | undefined {
    try {
      return this.decide(specifier, this.issuerOf(issuer, folder), folder)
    } catch (error) {
      if (!(error instanceof AliasError)) throw error
      return { request: UNRESOLVABLE + specifier, failure: () => error }
    }
  }

  /** An entry has no issuer, only a folder. */
  private issuerOf(issuer: string, folder: string): Issuer {
    return memo(this.issuers, issuer || folder, () => {
      const [path, query] = this.session.engine.disk.splitQuery(issuer)
      const importer = path || this.session.fileIn(folder)
      return { importer, requestType: requestTypeOfStylesheet(importer), hosts: this.resolvers.of(path, query) }
    })
  }

  private decide(specifier: string, { importer, requestType, hosts }: Issuer, folder: string): Replacement | undefined {
    const { session } = this
    let host = hosts.esm
    const conditions = requestType ? styleConditions(requestType) : host.conditions
    let importRequest = unlessHostAlias(session, host.aliases, { specifier, importer, conditions, requestType })
    if (!importRequest) return undefined
    let answer = session.ask(importRequest)
    if (!requestType && (answer || specifier[0] === '#')) {
      const ofRequire = hosts.commonjs
      const type = dependencyTypeOf(
        session,
        importRequest,
        answer,
        ofRequire.conditions,
        host.completesLike !== ofRequire.completesLike,
      )
      if (!type) return undefined
      if (type === 'commonjs') {
        host = ofRequire
        importRequest = { ...importRequest, conditions: host.conditions }
        answer = session.ask(importRequest)
      }
    }
    return answer && this.replacementFor(importRequest, answer, host, folder)
  }

  private replacementFor(
    importRequest: ImportRequest,
    answer: Answer,
    host: HostResolver,
    folder: string,
  ): Replacement | undefined {
    if (answer.kind === 'external') return undefined
    const { session } = this
    const from = session.importerIn(folder, importRequest.importer)
    if (answer.kind === 'file') {
      const asksHost = !importRequest.requestType && !answer.isPinned && (answer.isOpen || this.maySwap(answer, host))
      const completed = asksHost
        ? this.completedByHost(offersFor(session, importRequest, answer, from)[0], host, folder)
        : undefined
      return {
        request:
          completed ??
          this.pastExtensionAlias(answer) ??
          requestOf(fileOffer(session, importRequest.importer, answer, from)),
      }
    }
    const failure = (): Error => session.miss(importRequest)
    const offers = offersFor(session, importRequest, answer, from)
    if (answer.kind === 'package') {
      const request = requestOf(offers[0])
      if (answer.file && host.resolve(answer.from, request) === undefined)
        return this.replacementFor(importRequest, answer.file, host, folder)
      return { request, folder: answer.from, failure }
    }
    for (const offer of offers) {
      const request =
        offer.kind === 'name'
          ? host.resolve(folder, offer.request) !== undefined && offer.request
          : this.completedByHost(offer, host, folder)
      if (request) return { request, failure }
    }
    // Other plugins may yet know the name, and a stylesheet's resolver has conditions of its own.
    const name = offers.find(offer => offer.kind === 'name')
    return { request: name?.request ?? UNRESOLVABLE + importRequest.specifier, failure }
  }

  /** In full, since the importer may be a strict ES module. */
  private completedByHost(offer: Offer, host: HostResolver, folder: string): string | undefined {
    const { session } = this
    const found = host.resolve(folder, requestOf(offer))
    if (found === undefined) return undefined
    if (found === false) return requestOf(offer)
    const [file, query] = session.engine.disk.splitQuery(found.replaceAll('\u200B#', '#'))
    if (isOutranked(session, offer, file, host.userExtensions)) return undefined
    const request = session.relativeImport(file, session.fileIn(folder))
    return requestOf({ ...offer, request, query: query || offer.query })
  }

  private maySwap({ path }: FileAnswer, host: HostResolver): boolean {
    if (host.swapsPaths) return true
    const manifest = host.aliasFields.length ? this.session.engine.project.packages.ofFile(path) : undefined
    return manifest !== undefined && host.aliasFields.some(field => isObject(manifest.data[field]))
  }

  /** Where `extensionAlias` would swap the file for its sibling, a URL, which is not resolved at all. */
  private pastExtensionAlias({ path, query }: FileAnswer): string | undefined {
    const { disk } = this.session.engine
    const swaps = path.endsWith('.ts') ? undefined : this.compiler.options.resolve.extensionAlias?.[extname(path)]
    if (!swaps) return undefined
    const file = disk.inner(path)
    const stem = basename(file).slice(0, -extname(file).length)
    const taken = [swaps].flat().find(extension => disk.file(dirname(file), stem + extension))
    return taken === extname(file) ? undefined : process.getBuiltinModule('node:url').pathToFileURL(path).href + query
  }
}
