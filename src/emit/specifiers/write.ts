// The one function that replaces an alias with a specifier, for Babel, Turbopack's loader, `rewrite` and `migrate`.
import type { Path } from '../../common/paths.ts'
import type { Config, Engine, Rule } from '../../core/index.ts'
import {
  append,
  basename,
  contains,
  dirname,
  extname,
  lastSegment,
  relativeName,
  resolveFrom,
  upTo,
  withoutSlash,
  withSlash,
} from '../../common/paths.ts'
import { ES_MODULE, hasScriptExtension, isTypeScript } from '../../common/scripts.ts'
import {
  compiledName,
  hasImpliedExtension,
  moduleResolutionOf,
  resolvesAsNode,
  stemOf,
  withoutExtension,
} from './file-names.ts'
import { requestForFile } from './package-names.ts'
import { isChosenForWeb, isVariantOf, platformChoice } from './platforms.ts'

/** One import and where it leads.  */
export interface AliasedImport {
  engine: Engine
  importer: Path
  /** The specifier as the user wrote it, without its query. */
  name: string
  rule: Rule | undefined
  /** Where the rule pointed, before an extension or an index was added. */
  target: Path
  /** The editor's file. Undefined if only a later tool knows one, as when there is only `a.ios.js`. */
  file: Path | undefined
}

/** What the reader of the new specifier needs. */
export interface Reader {
  /**
   * How to end the name. `whole` is for a reader that adds no extension. The other two let it choose among platform
   * variants.
   */
  ending: 'as-written' | 'whole-unless-platform' | 'whole'
  /** Whether it reads compiled output, which is in another folder than the sources and has no `.ts`. */
  readsOutput: boolean
}

type Found = AliasedImport & { file: Path; config: Config | undefined }

/** The specifier that reaches the same module with no alias. */
export function writeSpecifier(aliased: AliasedImport, reader: Reader): string {
  const { engine, importer, file } = aliased
  const path = pathFor(aliased, reader)
  // A path into `node_modules` breaks when the output moves, and the package's name does not.
  const isPackageFile = reader.readsOutput && file !== undefined && engine.isInstalled(file)
  if (!isPackageFile) return relativeName(dirname(importer), path)
  // A subpath of `exports` is one exact file, which would remove the choice by platform.
  const isOpen = reader.ending !== 'whole' && platformChoice(engine, path, file) !== undefined
  return requestForFile(engine, importer, path, isOpen ? undefined : file) ?? relativeName(dirname(importer), path)
}

function pathFor(aliased: AliasedImport, { ending, readsOutput }: Reader): Path {
  const { engine, importer, target, file } = aliased
  if (ending === 'whole') return file ?? target
  const choice = readsOutput && isChosenForWeb(engine, file) ? undefined : platformChoice(engine, target, file)
  // A folder needs its trailing slash only when imported from inside, since compilation may rename that folder.
  if (choice) return contains(choice, importer) ? choice : target
  if (file === undefined) return target
  if (ending === 'whole-unless-platform') return isVariantOf(target, file) ? target : file

  const found = { ...aliased, file, config: engine.importer(importer).scope.owner?.config }
  return includesExtension(target, file) ? withExtension(found, readsOutput) : withoutEnding(found, readsOutput)
}

/**
 * Whether the target includes the extension: `a.css`, or `a.js` for `a.ts`, but not `chart.js` for `chart.js/index.js`.
 */
function includesExtension(target: Path, file: Path): boolean {
  if (target === file || (!hasScriptExtension(file) && isVariantOf(target, file))) return true
  const isCompleted = file.startsWith(`${target}/`) || file.startsWith(`${target}.`)
  return hasScriptExtension(target) && !isCompleted
}

/**
 * The path for a target with an extension. The user's extension stays. One that only the rule adds is adapted to the
 * reader.
 */
function withExtension(found: Found, readsOutput: boolean): Path {
  const { engine, importer, name, target, file, config } = found
  if (!hasScriptExtension(file)) return target
  const stem = withoutExtension(file)
  // In the sources TypeScript applies `moduleSuffixes` again, and a platform's suffix is never written.
  const written = !readsOutput || isVariantOf(target, file) ? target : append(stem, extname(target))
  if (name.endsWith(extname(target))) return written

  const compiled = compiledName(written, readsOutput ? undefined : config)
  const needsWholeName = readsOutput
    ? resolvesAsNode(config) || ES_MODULE.test(importer) || keepsRulesExtension(found)
    : sourceNeedsWholeName(found)
  if (needsWholeName || !hasImpliedExtension(file)) return readsOutput ? asOutput(compiled) : compiled
  // With no extension, the name might reach a platform's variant, or another file of that name that comes first.
  const isAlone = !platformChoice(engine, stem, file) && comesFirst(engine, stem, file)
  return isAlone ? withoutExtension(written) : written
}

/**
 * Whether a `.js` in the rule is still right after compilation. It is not if `paths` used it to name a TypeScript
 * source.
 */
function keepsRulesExtension({ rule, target, file }: Found): boolean {
  return extname(target) === '.js' && (!isTypeScript(file) || isStandard(rule))
}

/** The path for a target without an extension. One is added only if a host would not find the same file. */
function withoutEnding(found: Found, readsOutput: boolean): Path {
  const { engine, importer, name, target, file, config } = found
  const path = withoutSlash(target)
  const isEndingTheRules = basename(path) !== lastSegment(withoutSlash(name))
  if (!readsOutput && isEndingTheRules && sourceNeedsWholeName(found)) return compiledName(file, config)
  // Not every host adds `.mjs`, `.json` or `.vue`.
  if (readsOutput && !hasImpliedExtension(file)) return hasScriptExtension(file) ? asOutput(file) : file

  const stem = stemOf(file)
  // In the sources TypeScript applies `moduleSuffixes` again.
  const suffixes = readsOutput ? [] : (config?.moduleSuffixes ?? [])
  const suffix = suffixes.find(text => text !== '' && stem !== path && stem.endsWith(text)) ?? ''
  const module = upTo(stem, stem.length - suffix.length)
  const isFolder = path === target && !contains(path, importer)
  const hasManifest = engine.disk.isFolder(path) && engine.packages.manifest(path) !== undefined
  if (module === path || !file.startsWith(withSlash(path))) return module
  if (hasManifest) return isFolder && isLeftToManifest(found, readsOutput) ? path : module
  return isFolder && module === `${path}/index` ? path : module
}

/**
 * Whether the folder's package.json can still choose the file. It is not copied to the output, so output names the
 * entry directly, unless the host must choose between `main` and `module`.
 */
function isLeftToManifest({ engine, target, file }: Found, readsOutput: boolean): boolean {
  const { main, module, types, typings = types } = engine.packages.manifest(target)!.data
  const names = (field: unknown): boolean => typeof field === 'string' && resolveFrom(target, field) === file
  if (readsOutput) return names(main) && typeof module === 'string'
  return names(main) || !names(typings)
}

function sourceNeedsWholeName({ rule, config }: Found): boolean {
  const isBundled = config !== undefined && moduleResolutionOf(config) === 'bundler'
  return resolvesAsNode(config) || (isStandard(rule) && !isBundled)
}

/** Whether Node or a browser reads this rule itself. Neither adds an extension. */
const isStandard = (rule: Rule | undefined): boolean =>
  rule?.source === 'imports' || rule?.source === 'exports' || rule?.source === 'importMap'

function comesFirst(engine: Engine, stem: Path, file: Path): boolean {
  const first = engine.complete({ path: stem })
  return first === undefined || first === file || dirname(first) !== dirname(file)
}

/** A file's name in the output. Babel writes `.js` for JSX too, whatever the tsconfig says. */
function asOutput(file: Path): Path {
  return hasImpliedExtension(file) ? append(withoutExtension(file), '.js') : compiledName(file, undefined)
}
