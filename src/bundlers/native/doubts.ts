// A native bundler pays for every call into JavaScript. In a one-off build it may resolve aliases itself,
// but only where none of the doubts below arises: each is a way in which a host's answer could differ from ours.
import type { Engine } from '../../core/engine.ts'
import type { Config } from '../../core/tsconfig/config.ts'
import type { Answer, FileAnswer } from '../../core/types.ts'
import type { Session } from '../session.ts'
import { isDebugging } from '../../core/debug.ts'
import { AliasError } from '../../core/errors.ts'
import { memo } from '../../core/memo.ts'
import { basename, dirname, resolveFrom } from '../../core/paths.ts'
import { detectEncoding } from '../../core/text.ts'

/** Runs a proof. A faulty config is a doubt like any other: the hooks then report it, if it matters to the build. */
export function attempt<Proof>(session: Session, prove: () => Proof | undefined): Proof | undefined {
  try {
    const { alias, importMap, selfName, tsconfig, extensions, transpile } = session.engine.project.settings.options
    const hasOwnRules =
      [alias, importMap, selfName, tsconfig, extensions].some(option => option !== undefined) ||
      typeof transpile === 'object'
    const proof =
      hasOwnRules || session.preservesSymlinks || isDebugging() || process.versions.pnp ? undefined : prove()
    if (!session.hasWarnings) return proof
  } catch (error) {
    if (!(error instanceof AliasError)) throw error
  }
  // So that nothing is reported about a config that the build never needs.
  session.engine.invalidate()
  session.takeWarnings()
}

const ODD_NAME = /\/\.|.[$#]|\/$/

const verdicts = new WeakMap<Config, boolean>()

/** Whether esbuild and Rolldown take the same `paths` from this config as we do. */
export function isPlainConfig({ disk }: Engine, config: Config): boolean {
  return memo(verdicts, config, () => {
    // Native resolvers read these characters in a path as syntax.
    if (config.affectsRelativeImports || /[#?$%*!]/.test(config.folder)) return false
    const [paths, baseUrl] = ['paths', 'baseUrl'].map(name => config.layers.compilerOptions.get(name))
    const json = (paths ?? baseUrl)?.json
    if (!json) return true
    const { extends: base } = config.layers.json.data
    const isDirectBase =
      typeof base === 'string' && base[0] === '.' && disk.native(resolveFrom(config.folder, base)) === json.file
    if (
      (json !== config.layers.json && !isDirectBase) ||
      (baseUrl && baseUrl.json !== json) ||
      paths?.value === null ||
      baseUrl?.value === null
    )
      return false
    if ([...new Set([json, config.layers.json])].some(({ file }) => detectEncoding(disk.system.read(file)) !== 'utf8'))
      return false
    const text = disk.config(disk.inner(json.file))!
    const isRepeated = (key: string): boolean => text.indexOf(`"${key}"`) !== text.lastIndexOf(`"${key}"`)
    return (
      !/\\|\$\{/.test(text) &&
      !['compilerOptions', 'paths', 'baseUrl'].some(isRepeated) &&
      config.paths.every(
        ({ rule: { key, targets } }) =>
          !isRepeated(key) &&
          !/^\*|\*./.test(key) &&
          targets.every(target => (baseUrl || /^\.\.?\//.test(target)) && !/[#?$%!]/.test(target)),
      )
    )
  })
}

export interface NativeResolver {
  extensions: readonly string[]
  /** It reads tsconfig itself, and takes `.js` for a `.ts` source. Otherwise it is given a table. */
  readsTsconfig: boolean
}

/** Whether a key's only target leads to the file in a way that the host knows too. */
export function isPlainHit(
  { disk, project }: Engine,
  specifier: string,
  answer: Answer,
  host: NativeResolver,
): answer is FileAnswer {
  if (answer.kind !== 'file') return false
  const {
    rule: { source, key, targets },
    path,
    linkPath,
    target,
    query,
  } = answer
  if (source !== 'paths' || targets.length > 1 || query || path !== linkPath || ODD_NAME.test(specifier)) return false
  if (key.endsWith('*') && !(key.endsWith('/*') && targets[0].endsWith('/*'))) return false
  const file = disk.system.windows ? disk.inner(path) : path
  if (!file.startsWith(target)) {
    const isSource =
      host.readsTsconfig && target.endsWith('.js') && ['.ts', '.tsx'].includes(file.replace(target.slice(0, -3), ''))
    // esbuild takes `a.js.ts` before `a.ts`.
    return isSource && !host.extensions.some(extension => disk.file(dirname(target), basename(target) + extension))
  }
  const added = file.slice(target.length)
  return (
    !added ||
    host.extensions.includes(added) ||
    (added.startsWith('/index') &&
      host.extensions.includes(added.slice('/index'.length)) &&
      !project.packages.manifest(target))
  )
}

/** Whether the choice between extensions never arises in this folder, so that their order cannot matter. */
export function hasNoRivals({ disk, project }: Engine, folder: string): boolean {
  const stems = new Set<string>()
  for (const entry of disk.entries(folder)) {
    const dot = entry.name.lastIndexOf('.')
    if (dot < 0 ? entry.isDirectory() : !project.probe.extensions.includes(entry.name.slice(dot))) continue
    // On a disk that ignores case, `App.tsx` answers to `app` too.
    const stem = (dot < 0 ? entry.name : entry.name.slice(0, dot)).toLowerCase()
    if (stems.size === stems.add(stem).size) return false
  }
  return true
}

/** Hosts apply the `browser` field to the targets of `paths` each in their own way. */
export const hasBrowserField = ({ project }: Engine, folder: string): boolean =>
  project.packages.nearest(folder)?.data.browser !== undefined

/** Whether the config that owns a file is the one that a host would take: the nearest, or the only project that this references and that includes the file. */
export function isObviousOwner(engine: Engine, file: string, followsReferences: boolean): boolean {
  const { owners, configs } = engine.project
  const { owner } = engine.importer(engine.disk.native(file)).scope
  const nearest = owners.nearestTo(dirname(file))
  if (!nearest || !owner) return !nearest && !owner
  if (
    owner.reason !== 'includes' ||
    basename(nearest.path) !== 'tsconfig.json' ||
    configs.in(nearest.folder).length > 1
  )
    return false
  const family = configs.referencesOf(nearest)
  if (!family.length) return owner.config === nearest
  const isFlat = family.every(config => !configs.referencesOf(config).length)
  const including = [nearest, ...family].filter(config => config.includes(file))
  return (
    including.length === 1 &&
    including[0] === owner.config &&
    (owner.config === nearest || (followsReferences && isFlat))
  )
}
