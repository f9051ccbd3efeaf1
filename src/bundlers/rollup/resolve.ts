// `resolveId` for Rollup, Rolldown and Vite.
import type { PartialResolvedId, PluginContext, ResolvedId } from 'rollup'
import type { Project } from '../../core/project.ts'
import type { Answer, FileAnswer, MissAnswer, PackageAnswer } from '../../core/types.ts'
import type { ImportRequest } from '../shared/import-request.ts'
import type { Offer } from '../shared/offers.ts'
import type { Session } from '../shared/session.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { memo } from '../../core/memo.ts'
import { dirname, withForwardSlashes } from '../../core/paths.ts'
import { hasScriptExtension } from '../../core/scripts.ts'
import { isBuiltin, packageNameOf } from '../../core/specifier.ts'
import { targetsOnlyOfApp } from '../shared/host-alias.ts'
import { configFreeFolder, hostMayMisread, mayComeFromTsconfig } from '../shared/host-tsconfig.ts'
import { isOutranked, offersFor } from '../shared/offers.ts'
import { isSpeculative } from '../shared/uses.ts'

/** What a host adds to a target: nothing, `.ts`, `/index.ts` or `?query`. */
const COMPLETION = /^(?:[./?]|$)/

export interface ResolveOptions {
  isEntry?: boolean
  kind?: string
  scan?: boolean
  ssr?: boolean
  attributes?: Record<string, string>
  custom?: Record<string, Record<string, unknown> | undefined>
}

export type Resolved = PartialResolvedId | string | null

export type ResolveIdHandler = (
  this: PluginContext,
  specifier: string,
  importerId: string | undefined,
  options: object,
) => Resolved | Promise<Resolved>

/** How one of the three hosts differs from the others. */
export interface HostTraits {
  session: Session
  /** It applies tsconfig itself after plugins decline. */
  readsTsconfig: boolean
  /** Its ids have forward slashes on Windows too. */
  forwardSlashes: boolean
  /** Specifiers about which a plugin or a setting of the user's wants a say. */
  resolverFilters: RegExp[]
  /** For a host whose plugins hold the list of extensions: whether the user set that. */
  hasUserOrder?: (context: PluginContext) => Promise<boolean>
}

export function isRequire({ kind, custom }: ResolveOptions): boolean {
  return kind === 'require-call' || custom?.['node-resolve']?.isRequire === true
}

/** Whether this is a request that we passed on ourselves. */
export const isOurs = (options: ResolveOptions): boolean => options.custom?.[NAME] !== undefined

export function toId({ session, forwardSlashes }: HostTraits, path: string): string {
  return forwardSlashes && session.engine.disk.system.windows ? withForwardSlashes(path) : path
}

/** Vite takes a folder from an importer that does not exist only if it is named `*`. */
export function standInImporter(traits: HostTraits, folder: string): string {
  const { disk } = traits.session.engine
  return toId(traits, disk.native(`${disk.inner(folder)}/*`))
}

export function passOn(
  context: PluginContext,
  request: string,
  importer: string,
  options: ResolveOptions,
): Promise<ResolvedId | null> {
  return context.resolve(request, importer, { ...options, skipSelf: true, custom: { ...options.custom, [NAME]: {} } })
}

/** Turns the core's answer into the host's. Stays synchronous where it can, since this runs for every import. */
export function deliver(
  context: PluginContext,
  traits: HostTraits,
  importRequest: ImportRequest,
  answer: Answer | undefined,
  options: ResolveOptions,
): Resolved | Promise<Resolved> {
  const { session } = traits
  for (const warning of session.takeWarnings()) context.warn(warning)
  if (!answer && !(traits.readsTsconfig && hostMayMisread(session.engine, importRequest))) return null
  if (answer?.kind === 'external') return { id: answer.url, external: true }
  const settled = answer?.kind === 'file' ? settledResult(traits, importRequest, answer) : null
  return settled ?? askHost(context, traits, importRequest, answer, options)
}

/** By path, since the configs of many packages lead to one file. A project belongs to one session, and so to one host. */
const finishedResults = new WeakMap<Project, Map<string, Resolved>>()

/** The finished file, unless the host would have something to say about its relative import. */
function settledResult(traits: HostTraits, importRequest: ImportRequest, answer: FileAnswer): Resolved {
  const { session, resolverFilters } = traits
  if (answer.isOpen || answer.query || session.preservesSymlinks) return null
  if (resolverFilters.length) {
    const twins = offersFor(session, importRequest, answer).map(offer => offer.request)
    if (resolverFilters.some(filter => twins.some(twin => twin.search(filter) >= 0))) return null
  }
  const results = memo(finishedResults, session.engine.project, () => new Map<string, Resolved>())
  return memo(results, answer.path, () => finish(traits, answer))
}

function finish(traits: HostTraits, answer: FileAnswer): Resolved {
  const { disk, project } = traits.session.engine
  const path = disk.inner(answer.path)
  if (!hasScriptExtension(path) || path.includes('/node_modules/')) return null
  const manifest = project.packages.nearest(dirname(path))
  if (manifest?.data.sideEffects !== undefined || manifest?.data.browser !== undefined) return null
  const id = toId(traits, answer.path)
  // A plain string spares Rollup two copies of an object per import.
  if (!traits.readsTsconfig || manifest?.data.type === undefined) return id
  // Rolldown reads the module type from the package.json.
  return { id, packageJsonPath: manifest.file } as PartialResolvedId
}

async function askHost(
  context: PluginContext,
  traits: HostTraits,
  importRequest: ImportRequest,
  answer: FileAnswer | PackageAnswer | MissAnswer | undefined,
  options: ResolveOptions,
): Promise<Resolved> {
  const { session } = traits
  let failure: unknown
  for (const offer of offersFor(session, importRequest, answer)) {
    const resolved = await resolveOffer(context, traits, importRequest, offer, options).catch((error: unknown) => {
      if (offer.kind === 'file') throw error
      if (offer.kind !== 'target') failure = error
      return null
    })
    if (resolved && !isFileOfApp(session, importRequest, offer, resolved)) return resolved
    if (offer.kind === 'file')
      return { id: toId(traits, session.pathOf(offer.answer!, importRequest.importer)) + offer.query }
  }
  if (!answer) return null
  if (answer.kind === 'package') {
    if (isBuiltin(answer.request)) return { id: answer.request, external: true }
    // The package is there, so what the host says about it is the better message.
    if (failure) throw failure
  }
  const mayBeExpected =
    answer.kind === 'missing' && !answer.final && !failure && !options.isEntry && !importRequest.overridesHostAlias
  if (mayBeExpected && isSpeculative(session, importRequest, answer.rule)) return null
  throw Object.assign(session.miss(importRequest), { cause: failure })
}

/** After a package's miss, a plugin that gives every importer the app's `paths`, as Astro's does, finds the app's file. */
function isFileOfApp(session: Session, importRequest: ImportRequest, offer: Offer, { id }: ResolvedId): boolean {
  if (offer.kind !== 'name') return false
  const { engine } = session
  const name = packageNameOf(importRequest.specifier)
  if (name && engine.project.packages.find(name, dirname(engine.importer(importRequest.importer).path))) return false
  const path = withForwardSlashes(id)
  return targetsOnlyOfApp(session, importRequest).some(
    target => path.startsWith(target) && COMPLETION.test(path.slice(target.length)),
  )
}

async function resolveOffer(
  context: PluginContext,
  traits: HostTraits,
  { importer }: ImportRequest,
  offer: Offer,
  options: ResolveOptions,
): Promise<ResolvedId | null> {
  const { session } = traits
  const request = offer.request + offer.query
  const resolved = await passOn(
    context,
    request,
    offer.folder ? standInImporter(traits, offer.folder) : toId(traits, importer),
    options,
  )
  if (!resolved || resolved.external) return resolved
  if (offer.kind === 'target' || offer.kind === 'file') {
    if (!isOutranked(session, offer, resolved.id, session.userExtensions)) return resolved
    const isUsersChoice =
      (await traits.hasUserOrder?.(context)) &&
      !isOutranked(session, offer, resolved.id, session.engine.project.probe.extensions)
    return isUsersChoice ? resolved : null
  }
  if (!traits.readsTsconfig || !mayComeFromTsconfig(session, resolved.id)) return resolved
  return passOn(
    context,
    request,
    standInImporter(traits, configFreeFolder(session, offer.folder ?? `${importer}/..`)),
    options,
  )
}
