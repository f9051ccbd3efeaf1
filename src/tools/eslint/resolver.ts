import type { Options } from '../../core/options/options.ts'
import type { LiveEngine } from '../../core/live-engine.ts'
import { basename, dirname, isAbsolute, resolve as absolute } from 'node:path'
import { NAME } from '../../core/diagnostics/errors.ts'
import { isObject } from '../../core/disk/json.ts'
import { ancestors, isRelative } from '../../core/paths.ts'
import { isBuiltin, splitAt } from '../../core/specifier.ts'
import { validateOptions } from '../../core/options/validate.ts'
import { completePath, pathOf } from '../complete.ts'
import { sharedEngine } from '../../core/live-engine.ts'
import { findCode, findTypes, forgetPackages } from './packages.ts'

/** `path` is `null` for a module that is no file: a built-in or a URL. */
export type ImportResolution = { found: true; path: string | null } | { found: false }

export interface ImportResolver {
  interfaceVersion: 3
  name: string
  resolve: (specifier: string, importer: string) => ImportResolution
}

/** `https://esm.sh/a`, `data:text/javascript,` */
const LOADABLE_URL = /^(?:https?|data):/

/** Interface 2, for `import/resolver`. eslint-plugin-import adds `moduleSystem` to the options. */
export function resolve(
  specifier: string,
  importer: string,
  options?: (Options & { moduleSystem?: string }) | boolean | null,
): ImportResolution {
  const { moduleSystem, ...own } = isObject(options) ? options : {}
  const file = absolute(importer)
  const engine = engineFor(own, file)
  const find = (): string | null | undefined =>
    findModule(engine, specifier, file, ['node', moduleSystem === 'require' ? 'require' : 'import'])
  let path = find()
  if (path === undefined) {
    forgetPackages()
    path = find()
  }
  return path === undefined ? { found: false } : { found: true, path }
}

/** Interface 3, for `import-x/resolver-next`. */
export function createImportResolver(options: Options = {}): ImportResolver {
  const valid = validateOptions(options)
  return { interfaceVersion: 3, name: NAME, resolve: (specifier, importer) => resolve(specifier, importer, valid) }
}

// One ESLint process serves a whole monorepo, so a package that stores options is the root of its own files.
function engineFor(options: Options, file: string): LiveEngine {
  const ready = (root: string): LiveEngine => {
    const engine = sharedEngine(options, { root, fallbackExtensions: ['.node'] })
    const hasLookedAgain = engine.catchUp()
    if (hasLookedAgain) forgetPackages()
    return engine
  }
  const engine = ready(process.cwd())
  const { disk, project } = engine
  const holdsPaths = Boolean(options.root ?? options.tsconfig ?? options.alias ?? options.importMap)
  if (holdsPaths || project.isInstalled(disk.inner(file))) return engine
  const folder = [...ancestors(disk.inner(dirname(file)))].find(
    above => project.packages.manifest(above)?.data[NAME] !== undefined,
  )
  return folder === undefined || disk.native(folder) === process.cwd() ? engine : ready(disk.native(folder))
}

function findModule(
  engine: LiveEngine,
  specifier: string,
  importer: string,
  hostConditions: string[],
): string | null | undefined {
  const { disk, project } = engine
  const answer = engine.answer(specifier, importer, hostConditions)
  if (answer?.kind === 'file') return answer.path
  if (answer?.kind === 'external') return null

  const { path, scope } = engine.importer(importer)
  const conditions = [
    ...hostConditions,
    ...(project.settings.options.conditions ?? []),
    ...(scope.owner?.config.customConditions ?? []),
  ]
  const request = splitAt(answer?.kind === 'package' ? answer.request : specifier, '?')[0]
  const folder = answer?.kind === 'package' ? answer.from : dirname(disk.native(path))
  // A key of `imports` that is blocked for Node may still have a target for browsers or for types.
  if (answer?.kind === 'missing' && answer.final && answer.rule.source !== 'imports') return undefined
  if (isBuiltin(request) || LOADABLE_URL.test(request)) return null

  const isPath = isRelative(request) || isAbsolute(request)
  const completed = isPath ? completePath(engine, pathOf(request, folder)) : undefined
  if (completed) return disk.native(disk.realFile(disk.inner(completed)))
  const editorsFile = answer?.kind === 'package' ? answer.file?.path : undefined
  return (
    findCode(request, folder, conditions) ??
    editorsFile ??
    findAliasedTypes(engine, specifier, importer, conditions) ??
    findTypes(request, folder, conditions)
  )
}

/** The declaration file at an alias's target, which the matcher passes over since it holds no code. */
function findAliasedTypes(
  engine: LiveEngine,
  specifier: string,
  importer: string,
  conditions: string[],
): string | undefined {
  const [name] = splitAt(specifier, '?')
  for (const target of engine.matches(name, importer, conditions).flatMap(match => match.targets)) {
    if (target.kind !== 'path') continue
    const path = engine.disk.native(target.path)
    const found = findTypes(`./${basename(path)}`, dirname(path), conditions)
    if (found) return found
  }
}
