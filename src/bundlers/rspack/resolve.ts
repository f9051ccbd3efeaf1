// Rspack's resolver takes no plugins, so the request is rewritten just before it, and after the user's externals.
import type { Compiler, ResolveData } from '@rspack/core'
import type { NativePath, Path } from '../../common/paths.ts'
import type { Answer, FileAnswer, MissAnswer, PackageAnswer, RequestType } from '../../core/index.ts'
import type { ImportRequest } from '../../host/import-request.ts'
import type { Reply } from '../../host/negotiate.ts'
import type { Offer } from '../../host/offers.ts'
import type { Session } from '../shared/session.ts'
import type { ExtensionSettings } from '../webpack/requests.ts'
import type { DependencyType, HostResolver } from './host-resolver.ts'
import { AliasError, NAME } from '../../common/errors.ts'
import { isObject } from '../../common/json.ts'
import { memo } from '../../common/memo.ts'
import { append, dirname, extname, relative, toNative, toPath, upTo } from '../../common/paths.ts'
import { requestTypeOfStylesheet, styleConditions } from '../../core/index.ts'
import { negotiate, runSync } from '../../host/negotiate.ts'
import { fileOffer, mayResolveByName } from '../../host/offers.ts'
import { spelledFor } from '../../host/spelling.ts'
import { isFileOfApp, unlessHostAlias } from '../shared/host-alias.ts'
import { fileIn } from '../shared/importers.ts'
import { prefersOtherField } from '../shared/subpaths.ts'
import { escapePath, requestOf } from '../webpack/requests.ts'
import { dependencyTypeOf } from './dependency-type.ts'
import { HostResolvers } from './host-resolver.ts'
import { Failures } from './patches/failures.ts'

const { isAbsolute } = process.getBuiltinModule('node:path')

/** A prefix that no resolver finds. Rspack then raises the error that we replace with ours. */
const UNRESOLVABLE = `${NAME}/unresolved/`

/** Why a name is refused although Rspack finds a file for it. */
const FILE_OF_APP = Symbol('file of the app')

/** What Rspack is to resolve in place of an alias. */
interface Replacement {
  request: string
  folder?: string
  /** Our error, for the case that Rspack finds nothing. */
  failure?: () => Error
}

/** What all the imports of one module have in common. */
interface Issuer {
  importer: Path
  requestType: RequestType | undefined
  hosts: Record<DependencyType, HostResolver>
}

/** One import, with the resolver that Rspack would use for it and the folder that it resolves from. */
interface Call {
  importRequest: ImportRequest
  host: HostResolver
  context: NativePath
}

export function tapFactory(compiler: Compiler, session: Session, userSettings: ExtensionSettings): void {
  const failures = new Failures(compiler)
  compiler.hooks.compilation.tap(NAME, (_, { normalModuleFactory }) => {
    const rewriter = new RequestRewriter(compiler, session, new HostResolvers(compiler, session.engine, userSettings))
    normalModuleFactory.hooks.resolve.tap(NAME, (data: ResolveData) => {
      const start = data.request.lastIndexOf('!') + 1
      const specifier = data.request.slice(start)
      const { issuer } = data.contextInfo
      // Skips entries that are paths. Rspack 1 crashes in watch mode when an entry stops resolving, as it would while a
      // config is half written.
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

  /** Describes the importing module. An entry has no issuer, only a folder. */
  private issuerOf(issuer: string, folder: string): Issuer {
    return memo(this.issuers, issuer || folder, () => {
      const { engine } = this.session
      const [importer, query] = issuer ? engine.splitId(issuer) : [fileIn(toPath(folder)), '']
      const hosts = this.resolvers.of(issuer.slice(0, issuer.length - query.length), query)
      return { importer, requestType: requestTypeOfStylesheet(importer), hosts }
    })
  }

  private decide(specifier: string, { importer, requestType, hosts }: Issuer, folder: string): Replacement | undefined {
    const { session } = this
    let host = hosts.esm
    const conditions = requestType ? styleConditions(requestType) : host.conditions
    let importRequest = unlessHostAlias(session, host.aliases, { specifier, importer, conditions, requestType })
    if (!importRequest) return undefined
    let answer = session.ask(importRequest)
    if (prefersOtherField(session.engine, importRequest, answer, host)) return undefined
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
    return answer && answer.kind !== 'external'
      ? this.replacementFor({ importRequest, host, context: folder }, answer)
      : undefined
  }

  private replacementFor(call: Call, answer: FileAnswer | PackageAnswer | MissAnswer): Replacement {
    const { session } = this
    const { importRequest, host } = call
    if (answer.kind === 'file' && !this.needsHost(call, answer)) return this.finished(call, answer)
    const negotiator = { engine: session.engine, userExtensions: host.userExtensions }
    const outcome = runSync(negotiate<Replacement>(negotiator, importRequest, answer), offer =>
      this.replyTo(call, answer, offer),
    )
    if (outcome.kind === 'refused') return this.finished(call, outcome.answer)
    const failure = answer.kind === 'file' ? undefined : (): Error => session.miss(importRequest)
    if (outcome.kind === 'found') return { ...outcome.found, failure }
    // Another plugin may still know the name, and a stylesheet's resolver has its own conditions.
    const keepsName =
      answer.kind === 'missing' && mayResolveByName(importRequest, answer) && outcome.error !== FILE_OF_APP
    return { request: (keepsName ? '' : UNRESOLVABLE) + importRequest.specifier, failure }
  }

  private replyTo(call: Call, answer: Answer, offer: Offer): Reply<Replacement> {
    const { importRequest, host, context } = call
    const request = requestOf(this.session, offer, importRequest.importer, toPath(context))
    if (offer.kind === 'name') {
      const file = host.resolve(context, request)
      if (file && isFileOfApp(this.session, importRequest, file)) return { error: FILE_OF_APP }
      return file === undefined ? {} : { found: { request } }
    }
    if (offer.kind === 'package') {
      const folder = toNative(spelledFor(this.session.engine, importRequest.importer, context, offer.from))
      const hasFallback = answer.kind === 'package' && answer.file !== undefined
      return hasFallback && host.resolve(folder, request) === undefined ? {} : { found: { request, folder } }
    }
    // Rspack is asked only about the name as the user would have written it. We already know that our own file exists.
    const isAsWritten = !offer.answer || (this.needsHost(call, offer.answer) && offer.path === offer.answer.target)
    const found = isAsWritten ? host.resolve(context, request) : undefined
    if (found === undefined) return {}
    if (found === false) return { found: { request } }
    // The file is named in full, since the importer may be a strict ES module.
    const [file, query] = this.session.engine.splitId(found.replaceAll('\u200B#', '#'))
    const ending = query || offer.query
    const named = this.pastExtensionAlias(file, ending) ?? escapePath(relative(toPath(context), file)) + ending
    return { found: { request: named }, file }
  }

  /** Whether Rspack could resolve the relative import of the target to another file than ours. */
  private needsHost({ importRequest, host }: Call, answer: FileAnswer): boolean {
    return !importRequest.requestType && !answer.isPinned && (answer.isOpen || this.maySwap(answer, host))
  }

  private finished({ importRequest, context }: Call, answer: FileAnswer): Replacement {
    return {
      request:
        this.pastExtensionAlias(answer.path, answer.query) ??
        requestOf(this.session, fileOffer(answer), importRequest.importer, toPath(context)),
    }
  }

  private maySwap({ path }: FileAnswer, host: HostResolver): boolean {
    if (host.swapsPaths) return true
    const manifest = host.aliasFields.length ? this.session.engine.packages.nearest(dirname(path)) : undefined
    return manifest !== undefined && host.aliasFields.some(field => isObject(manifest.data[field]))
  }

  /** A `file:` URL for a file that `extensionAlias` would swap for its sibling. Rspack does not resolve a URL. */
  private pastExtensionAlias(path: Path, query: string): string | undefined {
    const { disk } = this.session.engine
    const swaps = path.endsWith('.ts') ? undefined : this.compiler.options.resolve.extensionAlias?.[extname(path)]
    if (!swaps) return undefined
    const stem = upTo(path, -extname(path).length)
    const taken = [swaps].flat().find(extension => disk.file(append(stem, extension)))
    return taken === extname(path)
      ? undefined
      : process.getBuiltinModule('node:url').pathToFileURL(toNative(path)).href + query
  }
}
