// `resolveId` for Rollup, Rolldown and Vite.
import type { PartialResolvedId, PluginContext, ResolvedId } from 'rollup'
import type { Answer, FileAnswer, MissAnswer, PackageAnswer } from '../../core/types.ts'
import type { Question } from '../shared/request-log.ts'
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
export interface Dialect {
  session: Session
  /** It applies tsconfig itself after plugins decline. */
  readsTsconfig: boolean
  /** Its ids have forward slashes on Windows too. */
  forwardSlashes: boolean
  /** Ids about which another plugin wants a say. */
  rivals: RegExp[]
}

export const isRequire = (options: ResolveOptions): boolean =>
  options.kind === 'require-call' || options.custom?.['node-resolve']?.isRequire === true

/** Whether this is a request that we passed on ourselves. */
export const isOurs = (options: ResolveOptions): boolean => options.custom?.[NAME] !== undefined

const directResults = new WeakMap<Dialect, WeakMap<Answer, Resolved>>()

export function toId({ session, forwardSlashes }: Dialect, path: string): string {
  return forwardSlashes && session.engine.disk.system.windows ? withForwardSlashes(path) : path
}

/** Vite takes a folder from an importer that does not exist only if it is named `*`. */
export function standInImporter(dialect: Dialect, folder: string): string {
  const { disk } = dialect.session.engine
  return toId(dialect, disk.native(`${disk.inner(folder)}/*`))
}

/** Turns the core's answer into the host's. Stays synchronous where it can, since this runs for every import. */
export function deliver(
  context: PluginContext,
  dialect: Dialect,
  question: Question,
  answer: Answer | undefined,
  options: ResolveOptions,
): Resolved | Promise<Resolved> {
  const { session } = dialect
  for (const warning of session.takeWarnings()) context.warn(warning)
  if (!answer && !(dialect.readsTsconfig && hostMayMisread(session.engine, question))) return null
  if (answer?.kind === 'external') return { id: answer.url, external: true }
  if (answer?.kind === 'file')
    return direct(dialect, answer) ?? asRelativeImport(context, dialect, question, answer, options)
  return asPackage(context, dialect, question, answer, options)
}

/** The result that the host would reach for a script whose package has nothing to add. */
function direct(dialect: Dialect, answer: FileAnswer): Resolved {
  const { engine, preservesSymlinks } = dialect.session
  if (preservesSymlinks) return null
  return memo(
    memo(directResults, dialect, () => new WeakMap()),
    answer,
    () => {
      const path = engine.disk.inner(answer.path)
      if (answer.query || !hasScriptExtension(path) || path.includes('/node_modules/')) return null
      if (dialect.rivals.some(filter => `.${path}`.search(filter) >= 0 || `..${path}`.search(filter) >= 0)) return null
      const manifest = engine.project.packages.nearest(dirname(path))
      if (manifest?.data.sideEffects !== undefined || manifest?.data.browser !== undefined) return null
      const id = toId(dialect, answer.path)
      // Rolldown reads the module type from the package.json. A plain string spares Rollup two copies of an object per import.
      return dialect.readsTsconfig && manifest?.data.type !== undefined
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
  dialect: Dialect,
  { importer }: Question,
  answer: FileAnswer,
  options: ResolveOptions,
): Promise<Resolved> {
  const path = dialect.session.pathOf(answer, importer)
  const resolved = await passOn(
    context,
    dialect.session.relativeImport(path, importer) + answer.query,
    toId(dialect, importer),
    options,
  )
  return resolved ?? { id: toId(dialect, path) + answer.query }
}

/** Looks up the package that a rule names or, after a miss, one of the specifier's own name. */
async function asPackage(
  context: PluginContext,
  dialect: Dialect,
  question: Question,
  outcome: PackageAnswer | MissAnswer | undefined,
  options: ResolveOptions,
): Promise<Resolved> {
  const { session } = dialect
  const answer = outcome?.kind === 'package' ? outcome : undefined
  const isBlocked = outcome?.kind === 'missing' && outcome.final
  const request = answer ? answer.request + answer.query : question.specifier
  let failure: unknown
  const attempt = (importer: string): Promise<ResolvedId | null> =>
    passOn(context, request, importer, options).catch((error: unknown) => {
      failure = error
      return null
    })
  let resolved = isBlocked
    ? null
    : await attempt(answer ? standInImporter(dialect, answer.from) : toId(dialect, question.importer))
  if (!resolved && !outcome) return null
  const isPlainMiss = !resolved && !failure && outcome?.kind === 'missing' && !outcome.final
  if (isPlainMiss && !options.isEntry && isSpeculative(session, question, outcome.rule)) return null
  if (resolved && dialect.readsTsconfig && !resolved.external && mayBeGuess(session, resolved.id)) {
    resolved = await attempt(
      standInImporter(dialect, configFreeFolder(session, answer?.from ?? `${question.importer}/..`)),
    )
  }
  if (resolved) return resolved
  if (answer?.file) return asRelativeImport(context, dialect, question, answer.file, options)
  const name = answer?.request ?? question.specifier
  if (outcome?.kind !== 'missing' && isBuiltin(name)) return { id: name, external: true }
  // The package is there, so what the host says about it is the better message.
  if (answer && failure) throw failure
  throw Object.assign(session.miss(question), { cause: failure })
}
