// One import in the output, and the files that the output has for it.
import type { Path } from '../../common/paths.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { Reach } from '../../project/reach.ts'
import type { Source } from '../../project/sources.ts'
import type { Build } from './builds.ts'
import { contains, dirname, join } from '../../common/paths.ts'
import { ES_MODULE, isDeclaration, isTypeScript } from '../../common/scripts.ts'
import { manifestOf } from '../../core/index.ts'
import { compiledName, declarationName } from '../../emit/specifiers/file-names.ts'
import { conditionsOf } from '../../host/import-request.ts'
import { everyBranch, subpathTargets } from '../../project/conditions.ts'

export interface Site extends Source {
  build: Build
  specifier: Specifier
  /** Whether only TypeScript will read the import. */
  isForTypes: boolean
  conditions: readonly string[]
}

/** `a.cjs`, `a.d.cts` */
const COMMONJS = /\.c[jt]s$/

export function siteOf(build: Build, source: Source, specifier: Specifier): Site {
  const isForTypes = isDeclaration(source.path) || specifier.kind === 'jsdoc' || specifier.kind === 'type'
  return { ...source, build, specifier, isForTypes, conditions: ['node', ...conditionsOf(specifier)] }
}

/**
 * Whether Node will load the file as an ES module, by `.mjs` or `"type": "module"`. Other output may be for a bundler.
 */
export function isForNode({ engine, path }: Site): boolean {
  return ES_MODULE.test(path) || manifestOf(engine, path)?.data.type === 'module'
}

/** Whether the import follows the rules of ES modules, which need a complete name. */
export function isEsImport(site: Site): boolean {
  const { specifier, path, isForTypes } = site
  if (specifier.isRequire) return false
  return isForTypes ? isForNode(site) && !COMMONJS.test(path) : specifier.kind !== 'mock'
}

export const isOwnOutput = ({ build }: Site, file: Path): boolean =>
  build.folders.some(folder => contains(folder, file))

/** Whether a file exists. For an import of types, its declaration file is enough. */
export function exists({ engine, isForTypes }: Site, file: Path): boolean {
  const declaration = isForTypes ? declarationName(file) : undefined
  return Boolean(engine.disk.file(file) ?? (declaration && engine.disk.file(declaration)))
}

/** The file that the import should name: its copy in the output if there is one, and never a TypeScript source. */
export function fileToName(site: Site, { code, declaration }: Reach): Path | undefined {
  const { config, folders } = site.build
  const found = site.isForTypes ? (declaration ?? code) : code
  if (!found) return undefined
  const compiled = compiledName(found, config)
  const { outputs } = site.engine
  const from = { folder: dirname(site.path) }
  const copies = isOwnOutput(site, found)
    ? []
    : folders.flatMap(out => outputs.emitted(compiled, config, out, from) ?? [])
  return [...copies, isTypeScript(found) ? compiled : found].find(file => exists(site, file))
}

/** Whether package.json leads Node to a file for this `#name` or own name, under some condition. */
export function nodeResolves(site: Site): boolean {
  const { engine, specifier, path, isForTypes, conditions } = site
  // Most versions of Node refuse a name that starts with `#/`.
  if (specifier.text.startsWith('#/')) return false
  const isLoadable = (file: Path): boolean => (isDeclaration(file) || !isTypeScript(file)) && exists(site, file)
  return everyBranch(engine, specifier.text, path, conditions)
    .filter(branch => isForTypes || !branch.includes('types'))
    .some(branch => {
      const entry = subpathTargets(engine, specifier.text, path, branch)
      if (!entry) return false
      // Node takes the first target as written. TypeScript, when it reads declarations, goes on to the next.
      const targets = isForTypes ? entry.targets : entry.targets.slice(0, 1)
      return targets.some(target => target[0] !== '.' || isLoadable(join(entry.folder, target)))
    })
}
