import type { Path } from '../../common/paths.ts'
import type { Options } from '../../core/index.ts'
import type { LiveEngine } from '../../host/live-engine.ts'
import { NAME } from '../../common/errors.ts'
import { isObject } from '../../common/json.ts'
import { ancestors, append, basename, dirname, foldCase, toNative, toPath, upTo } from '../../common/paths.ts'
import { isBuiltin, splitAt } from '../../common/specifier.ts'
import { validateOptions } from '../../core/index.ts'
import { completePath } from '../../host/complete.ts'
import { sharedEngine } from '../../host/live-engine.ts'
import { findPackageCode, findPackageTypes, forgetPackages } from '../../host/package-files.ts'
import { spelledFor } from '../../host/spelling.ts'

/**
 * The result for ESLint. `path` is `null` for a module that is not a file: a built-in or a URL.
 *
 * @example
 * const resolution: ImportResolution = { found: true, path: '/app/src/sum.ts' }
 */
export type ImportResolution = { found: true; path: string | null } | { found: false }

/**
 * A resolver for the setting `import-x/resolver-next`.
 *
 * @example
 * const resolver: ImportResolver = createImportResolver()
 */
export interface ImportResolver {
  interfaceVersion: 3
  name: string
  resolve: (specifier: string, importer: string) => ImportResolution
}

/** `https://esm.sh/a`, `data:text/javascript,` */
const LOADABLE_URL = /^(?:https?|data):/

/**
 * The resolver for eslint-plugin-import, which calls it and adds `moduleSystem` to the options.
 *
 * @example
 * export default [{ settings: { 'import/resolver': 'unplugin-aliases/eslint' } }]
 */
export function resolve(
  specifier: string,
  importer: string,
  options?: (Options & { moduleSystem?: string }) | boolean | null,
): ImportResolution {
  const { moduleSystem, ...own } = isObject(options) ? options : {}
  const file = toPath(importer)
  const engine = engineFor(own, file)
  const find = (): Path | null | undefined =>
    findModule(engine, specifier, file, ['node', moduleSystem === 'require' ? 'require' : 'import'])
  let path = find()
  if (path === undefined) {
    forgetPackages()
    path = find()
  }
  if (path === undefined) return { found: false }
  return { found: true, path: path && toNative(spelledFor(engine, file, importer, path)) }
}

/**
 * Creates a resolver for eslint-plugin-import-x.
 *
 * @example
 * export default [{ settings: { 'import-x/resolver-next': [createImportResolver()] } }]
 */
export function createImportResolver(options: Options = {}): ImportResolver {
  const valid = validateOptions(options)
  return { interfaceVersion: 3, name: NAME, resolve: (specifier, importer) => resolve(specifier, importer, valid) }
}

// The engine for a file. One ESLint process serves a whole monorepo, so a package with stored options is the root for
// its own files.
function engineFor(options: Options, file: Path): LiveEngine {
  const ready = (root: string): LiveEngine => {
    const engine = sharedEngine(options, { root, fallbackExtensions: ['.node'] })
    const hasChecked = engine.catchUp()
    if (hasChecked) forgetPackages()
    return engine
  }
  const engine = ready(process.cwd())
  const holdsPaths = Boolean(options.root ?? options.tsconfig ?? options.alias ?? options.importMap)
  if (holdsPaths || engine.isInstalled(file)) return engine
  const folder = [...ancestors(dirname(file))].find(above => engine.packages.manifest(above)?.data[NAME] !== undefined)
  return folder === undefined || toNative(folder) === process.cwd() ? engine : ready(toNative(folder))
}

function findModule(
  engine: LiveEngine,
  specifier: string,
  importer: Path,
  hostConditions: string[],
): Path | null | undefined {
  const { disk } = engine
  const answer = engine.answer(specifier, importer, hostConditions)
  if (answer?.kind === 'file') return inWrittenCase(engine, answer.path, answer.target)
  if (answer?.kind === 'external') return null

  const { path, scope } = engine.importer(importer)
  const conditions = [
    ...hostConditions,
    ...(engine.options.conditions ?? []),
    ...(scope.owner?.config.customConditions ?? []),
  ]
  const request = splitAt(answer?.kind === 'package' ? answer.request : specifier, '?')[0]
  const folder = answer?.kind === 'package' ? answer.from : dirname(path)
  // A key of `imports` that is blocked for Node may still have a target for browsers or for types.
  if (answer?.kind === 'missing' && answer.final && answer.rule.source !== 'imports') return undefined
  if (isBuiltin(request) || LOADABLE_URL.test(request)) return null

  const completed = completePath(engine, request, folder)
  if (completed) return inWrittenCase(engine, disk.realFile(completed), toPath(request, folder))
  const editorsFile = answer?.kind === 'package' ? answer.file?.path : undefined
  return (
    findPackageCode(request, folder, conditions) ??
    editorsFile ??
    findAliasedTypes(engine, specifier, importer, conditions) ??
    findPackageTypes(request, folder, conditions)
  )
}

/** The file in the letter case in which the import names it. `no-unresolved` compares that with the disk. */
function inWrittenCase({ disk }: LiveEngine, file: Path, written: Path): Path {
  if (file.startsWith(written)) return file
  let length = 0
  while (length < written.length && foldCase(written[length]) === foldCase(file.charAt(length))) length++
  const named = append(upTo(written, length), file.slice(length))
  return named !== file && disk.realFile(named) === file ? named : file
}

/** The declaration file at an alias's target. The matcher skips it, since it has no code. */
function findAliasedTypes(
  engine: LiveEngine,
  specifier: string,
  importer: Path,
  conditions: string[],
): Path | undefined {
  const [name] = splitAt(specifier, '?')
  for (const target of engine.matches(name, importer, conditions).flatMap(match => match.targets)) {
    if (target.kind !== 'path') continue
    const { path } = target
    const found = findPackageTypes(`./${basename(path)}`, dirname(path), conditions)
    if (found) return found
  }
}
