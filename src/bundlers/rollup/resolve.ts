// `resolveId` for Rollup, Rolldown and Vite.
import type { PartialResolvedId, PluginContext, ResolvedId } from 'rollup'
import type { Path } from '../../common/paths.ts'
import type { Answer, FileAnswer } from '../../core/index.ts'
import type { ImportRequest } from '../../host/import-request.ts'
import type { Reply } from '../../host/negotiate.ts'
import type { Negotiable, Offer } from '../../host/offers.ts'
import type { Session } from '../shared/session.ts'
import type { ExternalTest } from './external.ts'
import { NAME } from '../../common/errors.ts'
import { memo } from '../../common/memo.ts'
import { childOf, dirname, toNative } from '../../common/paths.ts'
import { hasScriptExtension } from '../../common/scripts.ts'
import { isBuiltin } from '../../common/specifier.ts'
import { isSpeculative } from '../../edit/uses.ts'
import { isOutranked, isSwappedForSibling, negotiate, runAsync } from '../../host/negotiate.ts'
import { offersFor } from '../../host/offers.ts'
import { isFileOfApp } from '../shared/host-alias.ts'
import { configFreeFolder, hostMayMisread, mayComeFromTsconfig } from '../shared/host-tsconfig.ts'
import { fileIdOf, spelledForId } from '../shared/importers.ts'
import { pathOf, twinOf } from '../shared/twin.ts'
import { asExternalTwin } from './external.ts'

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
  /** Whether the host applies tsconfig itself after the plugins decline. */
  readsTsconfig: boolean
  /** Whether the host's ids have forward slashes on Windows too. */
  forwardSlashes: boolean
  /** Patterns for the specifiers that a plugin or a setting of the user's may swap. */
  resolverFilters: RegExp[]
  /** The entries of `external` that may match a relative import or a file. */
  externals: ExternalTest[]
  /** Whether the user set the order of extensions, in a host where a plugin holds that list. */
  hasUserOrder?: (context: PluginContext) => Promise<boolean>
}

export function isRequire({ kind, custom }: ResolveOptions): boolean {
  return kind === 'require-call' || custom?.['node-resolve']?.isRequire === true
}

/** Whether this is a request that we passed on ourselves. */
export const isOurs = (options: ResolveOptions): boolean => options.custom?.[NAME] !== undefined

export function passOn(
  context: PluginContext,
  request: string,
  importer: string,
  options: ResolveOptions,
): Promise<ResolvedId | null> {
  return context.resolve(request, importer, { ...options, skipSelf: true, custom: { ...options.custom, [NAME]: {} } })
}

/** One call of a `resolveId` hook. */
export interface HookCall {
  context: PluginContext
  importerId: string | undefined
  options: ResolveOptions
}

export const toId = ({ forwardSlashes }: HostTraits, path: Path): string => (forwardSlashes ? path : toNative(path))

/**
 * An importer id for a folder. Vite uses the folder of an importer that does not exist only if the importer's name is
 * `*`.
 */
export const standInImporter = (traits: HostTraits, folder: Path): string => toId(traits, childOf(folder, '*'))

/**
 * Turns the core's answer into a result for the host. It runs for every import, so it is synchronous where it can be.
 */
export function deliver(
  call: HookCall,
  traits: HostTraits,
  importRequest: ImportRequest,
  answer: Answer | undefined,
): Resolved | Promise<Resolved> {
  const { session } = traits
  for (const warning of session.takeWarnings()) call.context.warn(warning)
  if (!answer && !(traits.readsTsconfig && hostMayMisread(session.engine, importRequest))) return null
  if (answer?.kind === 'external') return { id: answer.url, external: true }
  const settled = answer?.kind === 'file' ? settledResult(call, traits, importRequest, answer) : null
  return settled ?? askHost(call, traits, importRequest, answer)
}

/** Finished results, by the engine's generation and then by file. The configs of many packages may lead to one file. */
const finishedResults = new WeakMap<object, Map<Path, Resolved>>()

/** The finished file, or `null` if the host could resolve its relative import in another way. */
function settledResult(
  { importerId }: HookCall,
  traits: HostTraits,
  importRequest: ImportRequest,
  answer: FileAnswer,
): Resolved {
  const { session, resolverFilters, externals } = traits
  if (answer.isOpen || answer.query || session.preservesSymlinks) return null
  // Some resolvers keep the importer's spelling and others correct it, so only the host knows the id.
  if (spelledForId(session.engine, importerId, answer.path) !== answer.path) return null
  if (resolverFilters.length || externals.length) {
    const twins = offersFor(session.engine, importRequest, answer).map(offer =>
      twinOf(session, offer, importRequest.importer),
    )
    if (resolverFilters.some(filter => twins.some(twin => twin.search(filter) >= 0))) return null
    const keepsOut = (test: ExternalTest): unknown =>
      twins.some(twin => test(twin, importerId, false)) || test(toId(traits, answer.path), importerId, true)
    if (externals.some(keepsOut)) return null
  }
  const results = memo(finishedResults, session.engine.generation, () => new Map<Path, Resolved>())
  return memo(results, answer.path, () => finish(traits, answer))
}

function finish(traits: HostTraits, answer: FileAnswer): Resolved {
  const { path } = answer
  if (!hasScriptExtension(path) || path.includes('/node_modules/')) return null
  const manifest = traits.session.engine.packages.nearest(dirname(path))
  if (manifest?.data.sideEffects !== undefined || manifest?.data.browser !== undefined) return null
  const id = toId(traits, answer.path)
  // A plain string saves Rollup from copying an object twice per import.
  if (!traits.readsTsconfig || manifest?.data.type === undefined) return id
  // Rolldown reads the module type from the package.json.
  return { id, packageJsonPath: toNative(manifest.file) } as PartialResolvedId
}

async function askHost(
  call: HookCall,
  traits: HostTraits,
  importRequest: ImportRequest,
  answer: Negotiable,
): Promise<Resolved> {
  const { session } = traits
  const outcome = await runAsync(negotiate<ResolvedId>(session, importRequest, answer), offer =>
    replyTo(call, traits, importRequest, offer).catch((error: unknown) => ({ error })),
  )
  if (outcome.kind === 'found') return outcome.found
  const { error } = outcome
  if (outcome.kind === 'refused') {
    if (error) throw error
    const path = spelledForId(session.engine, call.importerId, pathOf(session, outcome.answer, importRequest.importer))
    return { id: toId(traits, path) + outcome.answer.query }
  }
  if (!answer) return null
  if (answer.kind === 'package') {
    if (isBuiltin(answer.request)) return { id: answer.request, external: true }
    // The package is installed, so the host's error says more than ours would.
    if (error) throw error
    // Rollup without a plugin for packages finds none, and leaves the name external.
    if (answer.rule.source === 'appPackage') return null
  }
  if (!error && !call.options.isEntry && isSpeculative(session.engine, importRequest, answer)) return null
  throw Object.assign(session.miss(importRequest), { cause: error })
}

async function replyTo(
  { context, importerId, options }: HookCall,
  traits: HostTraits,
  importRequest: ImportRequest,
  offer: Offer,
): Promise<Reply<ResolvedId>> {
  const { session } = traits
  const { engine } = session
  const { importer } = importRequest
  const request = twinOf(session, offer, importer) + offer.query
  const spell = (path: Path): Path => spelledForId(engine, importerId, path)
  const from =
    offer.kind === 'package'
      ? standInImporter(traits, spell(offer.from))
      : (fileIdOf(importerId) ?? toId(traits, spell(importer)))
  let found = await passOn(context, request, from, options)
  if (!found || found.external) return { found: found ? asExternalTwin(found) : undefined }

  if (offer.kind === 'target' || offer.kind === 'file') {
    const [file] = engine.splitId(found.id)
    if (isSwappedForSibling(offer, file)) return {}
    // The user's list is private to a plugin, so if there is one, any extension counts as listed.
    const isUsersChoice =
      isOutranked(session, offer, file) &&
      !isOutranked({ engine, userExtensions: engine.extensions }, offer, file) &&
      (await traits.hasUserOrder?.(context))
    return isUsersChoice ? { found } : { found, file }
  }
  if (traits.readsTsconfig && mayComeFromTsconfig(engine, found.id)) {
    const folder = configFreeFolder(engine, offer.kind === 'package' ? offer.from : dirname(importer))
    found = await passOn(context, request, standInImporter(traits, spell(folder)), options)
  }
  return !found || (offer.kind === 'name' && isFileOfApp(session, importRequest, found.id)) ? {} : { found }
}
