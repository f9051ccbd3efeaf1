// Chooses where an alias is declared: in `paths` of its importers' configs, or else in our `alias` option.
import type { JsonPath } from '../../common/json.ts'
import type { Path } from '../../common/paths.ts'
import type { Config, Engine } from '../../core/index.ts'
import type { Package } from './package.ts'
import type { Mapping } from './survey.ts'
import type { Use } from './uses.ts'
import { NAME } from '../../common/errors.ts'
import { memo } from '../../common/memo.ts'
import { contains, dirname, join, relative } from '../../common/paths.ts'
import { ANY, PatternTable } from '../../common/patterns.ts'
import { ChangeSet } from '../../project/change-set.ts'
import { declaredOutcome } from './outcome.ts'
import { isPath } from './setup.ts'
import { specifierFor } from './survey.ts'

export interface Declaration {
  file: Path
  at: JsonPath
  value: string | string[]
}

/** The declarations that a plan adds, and the project as it would be with them. */
export class Declarations {
  readonly all: Declaration[] = []
  readonly changes = new ChangeSet()
  private readonly engines = new Map<Package, Engine>()
  /** The keys that were added after `engines` were made. */
  private unseen: PatternTable<string> | undefined
  /** The keys that were added, by file. */
  private readonly keys = new Map<Path, Set<string>>()

  constructor(first: readonly Declaration[] = []) {
    for (const declaration of first) this.add(declaration)
  }

  engineOf(owner: Package): Engine {
    if (this.unseen) this.forgetEngines()
    return this.knownEngineOf(owner)
  }

  /** Declares a mapping for all of its importers. Returns whether anything had to be added. */
  declare(owner: Package, mapping: Mapping, uses: readonly Use[], asOption: boolean): boolean {
    const own = uses.map(use => use.importer).filter(file => contains(owner.folder, file))
    const configOf = (file: Path): unknown => owner.engine.importer(file).scope.owner?.config
    // A catch-all is declared only for the app, since it also matches the packages that any other file imports.
    const others = mapping.pattern === '*' ? [] : new Map(own.map(file => [configOf(file), file])).values()
    const count = this.all.length
    for (const importer of [owner.importer, ...others]) {
      // Reading the configs again for each key would take the square of their number.
      const wider = this.unseen?.match(specifierFor(mapping.pattern))?.value
      const isOutdated = wider !== undefined && wider !== mapping.pattern
      const engine = isOutdated ? this.engineOf(owner) : this.knownEngineOf(owner)
      if (isServed(engine, mapping, importer)) continue
      const home = asOption ? undefined : pathsHome(owner, engine, importer)
      if ([home?.file, owner.manifestPath].some(file => file && this.keys.get(file)?.has(mapping.pattern))) continue
      if (home)
        this.add({
          file: home.file,
          at: ['compilerOptions', 'paths', mapping.pattern],
          value: written(mapping, home.base),
        })
      else this.addOption(owner, mapping)
    }
    return this.all.length > count
  }

  private addOption(owner: Package, mapping: Mapping): void {
    // We do not add to an `alias` list, because its order matters, nor to an option that other projects get too.
    if (Array.isArray(owner.engine.options.alias) || owner.sharesManifest) return
    const key = mapping.pattern.includes('*') ? mapping.pattern : `${mapping.pattern}$`
    const targets = written(mapping, owner.engine.options.alias ? owner.engine.baseOf('alias') : owner.engine.root)
    this.add({
      file: owner.manifestPath,
      at: [NAME, 'alias', key],
      value: targets.length > 1 ? targets : targets[0],
    })
  }

  private add(declaration: Declaration): void {
    this.all.push(declaration)
    this.changes.setJson(declaration.file, declaration.at, declaration.value)
    // In the option, `$` marks an exact key.
    const key = String(declaration.at.at(-1))
    const pattern = declaration.at[0] === NAME && !key.includes('*') ? key.slice(0, -1) : key
    this.unseen ??= new PatternTable()
    this.unseen.add(pattern, pattern)
    // A file's first key may change which file declares the `paths` of another config.
    if (!this.keys.has(declaration.file)) this.forgetEngines()
    memo(this.keys, declaration.file, () => new Set()).add(pattern)
  }

  private knownEngineOf(owner: Package): Engine {
    if (!this.all.length) return owner.engine
    return memo(this.engines, owner, () => this.changes.preview(owner.workspace.options).engine)
  }

  private forgetEngines(): void {
    this.engines.clear()
    this.unseen = undefined
  }
}

/** Whether a mapping is already declared. A key that leads elsewhere counts too, since it is never overwritten. */
function isServed(engine: Engine, { pattern, targets }: Mapping, importer: Path): boolean {
  const text = specifierFor(pattern)
  const matches = engine.matches(text, importer)
  if (matches.some(({ rule }) => rule.key === pattern && rule.source !== 'baseUrl')) return true
  const paths = matches[0]?.targets.map(target => target.kind === 'path' && target.path)
  const file = declaredOutcome(engine, { text, importer })?.file
  const isSameFile = file !== undefined && isPath(targets[0]) && file === engine.complete({ path: targets[0] })
  return isSameFile || paths?.join('\n') === targets.join('\n')
}

/**
 * The file whose `paths` apply to an importer, and their base folder. Returns undefined unless the file is the
 * package's own.
 */
function pathsHome(owner: Package, engine: Engine, importer: Path): { file: Path; base: Path } | undefined {
  const { configs } = engine
  if (engine.options.tsconfig === false) return undefined
  const config = engine.importer(importer).scope.owner?.config ?? configs.nearestTo(dirname(importer))
  if (!config) return { file: join(owner.folder, 'jsconfig.json'), base: owner.folder }
  const file = declaringFile(config)
  const isShared = owner.sharesManifest && file === config.path && owner.filesInScope.includes(file)
  const isOwn = isShared || owner.files.includes(file) || !owner.workspace.disk.exists(file)
  // Files such as `.nuxt/tsconfig.json` are generated, and would lose the key.
  const isGenerated = contains(owner.folder, file) && owner.nameOf(file).startsWith('.')
  return isOwn && !isGenerated ? { file, base: config.baseUrl ?? dirname(file) } : undefined
}

/** The file that declares a config's `paths`. Adding `paths` to the config itself would hide those that it inherits. */
function declaringFile(config: Config): Path {
  const declared = config.layers.compilerOptions.get('paths')
  return declared?.value ? declared.json.file : config.path
}

const written = ({ targets }: Mapping, base: Path): string[] =>
  targets.filter(isPath).map(target => relative(base, target).replace(ANY, '*'))
