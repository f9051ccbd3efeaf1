// `resolveId` for Rollup, Rolldown and Vite.
import type { PartialResolvedId, PluginContext, ResolvedId } from 'rollup'
import type { Answer, FileAnswer, MissAnswer, PackageAnswer } from '../../core/types.ts'
import type { ImportRequest } from '../shared/import-request.ts'
import type { Session } from '../shared/session.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { memo } from '../../core/memo.ts'
import { dirname, withForwardSlashes } from '../../core/paths.ts'
import { hasScriptExtension } from '../../core/scripts.ts'
import { isBuiltin } from '../../core/specifier.ts'
import { configFreeFolder, hostMayMisread, mayBeGuess } from '../shared/host-tsconfig.ts'
import { isSpeculative } from '../shared/uses.ts'

export interface ResolveOptions {
  isEntry?: boolean
  kind?: string
  scan?: boolean
  ssr?: boolean
  attributes?: Record<string, string>
  custom?: Record<string, Record<string, unknown> | undefined>
}

export type Resolved = PartialResolvedId | string | null

/** How one of the three hosts differs from the others. */
export interface HostTraits {
  session: Session
  /** It applies tsconfig itself after plugins decline. */
  readsTsconfig: boolean
  /** Its ids have forward slashes on Windows too. */
  forwardSlashes: boolean
  /** Ids about which another plugin wants a say. */
  resolverFilters: RegExp[]
}

export const isRequire = (options: ResolveOptions): boolean =>
  options.kind === 'require-call' || options.custom?.['node-resolve']?.isRequire === true

/** Whether this is a request that we passed on ourselves. */
export const isOurs = (options: ResolveOptions): boolean => options.custom?.[NAME] !== undefined

const directResults = new WeakMap<HostTraits, WeakMap<Answer, Resolved>>()

export function toId({ session, forwardSlashes }: HostTraits, path: string): string {
  return forwardSlashes && session.engine.disk.system.windows ? withForwardSlashes(path) : path
}

/** Vite takes a folder from an importer that does not exist only if it is named `*`. */
export function standInImporter(traits: HostTraits, folder: string): string {
  const { disk } = traits.session.engine
  return toId(traits, disk.native(`${disk.inner(folder)}/*`))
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
  if (answer?.kind === 'file')
    return direct(traits, answer) ?? asRelativeImport(context, traits, importRequest, answer, options)
  return asPackage(context, traits, importRequest, answer, options)
}

/** The result that the host would reach for a script whose package has nothing to add. */
function direct(traits: HostTraits, answer: FileAnswer): Resolved {
  const { engine, preservesSymlinks } = traits.session
  if (preservesSymlinks) return null
  return memo(
    memo(directResults, traits, () => new WeakMap()),
    answer,
    () => {
      const path = engine.disk.inner(answer.path)
      if (answer.query || !hasScriptExtension(path) || path.includes('/node_modules/')) return null
      if (traits.resolverFilters.some(filter => `.${path}`.search(filter) >= 0 || `..${path}`.search(filter) >= 0))
        return null
      const manifest = engine.project.packages.nearest(dirname(path))
      if (manifest?.data.sideEffects !== undefined || manifest?.data.browser !== undefined) return null
      const id = toId(traits, answer.path)
      // Rolldown reads the module type from the package.json. A plain string spares Rollup two copies of an object per import.
      return traits.readsTsconfig && manifest?.data.type !== undefined
        ? { id, ...{ packageJsonPath: manifest.file } }
        : id
    },
  )
}

function passOn(
  context: PluginContext,
  request: string,
  importer: string,
  options: ResolveOptions,
): Promise<ResolvedId | null> {
  return context.resolve(request, importer, { ...options, skipSelf: true, custom: { ...options.custom, [NAME]: {} } })
}

async function asRelativeImport(
  context: PluginContext,
  traits: HostTraits,
  { importer }: ImportRequest,
  answer: FileAnswer,
  options: ResolveOptions,
): Promise<Resolved> {
  const path = traits.session.pathOf(answer, importer)
  const resolved = await passOn(
    context,
    traits.session.relativeImport(path, importer) + answer.query,
    toId(traits, importer),
    options,
  )
  return resolved ?? { id: toId(traits, path) + answer.query }
}

/** Looks up the package that a rule names or, after a miss, one of the specifier's own name. */
async function asPackage(
  context: PluginContext,
  traits: HostTraits,
  importRequest: ImportRequest,
  outcome: PackageAnswer | MissAnswer | undefined,
  options: ResolveOptions,
): Promise<Resolved> {
  const { session } = traits
  const answer = outcome?.kind === 'package' ? outcome : undefined
  const isBlocked = outcome?.kind === 'missing' && outcome.final
  const request = answer ? answer.request + answer.query : importRequest.specifier
  let failure: unknown
  const attempt = (importer: string): Promise<ResolvedId | null> =>
    passOn(context, request, importer, options).catch((error: unknown) => {
      failure = error
      return null
    })
  let resolved = isBlocked
    ? null
    : await attempt(answer ? standInImporter(traits, answer.from) : toId(traits, importRequest.importer))
  if (!resolved && !outcome) return null
  const isPlainMiss = !resolved && !failure && outcome?.kind === 'missing' && !outcome.final
  if (isPlainMiss && !options.isEntry && isSpeculative(session, importRequest, outcome.rule)) return null
  if (resolved && traits.readsTsconfig && !resolved.external && mayBeGuess(session, resolved.id)) {
    resolved = await attempt(
      standInImporter(traits, configFreeFolder(session, answer?.from ?? `${importRequest.importer}/..`)),
    )
  }
  if (resolved) return resolved
  if (answer?.file) return asRelativeImport(context, traits, importRequest, answer.file, options)
  const name = answer?.request ?? importRequest.specifier
  if (outcome?.kind !== 'missing' && isBuiltin(name)) return { id: name, external: true }
  // The package is there, so what the host says about it is the better message.
  if (answer && failure) throw failure
  throw Object.assign(session.miss(importRequest), { cause: failure })
}
