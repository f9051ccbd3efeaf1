import type { Place } from '../common/errors.ts'
import type { Path } from '../common/paths.ts'
import type { Config, Engine, Rule, Scope } from '../core/index.ts'
import type { Workspace } from './workspace.ts'
import { memo } from '../common/memo.ts'
import { basename, dirname, join, resolveFrom } from '../common/paths.ts'
import { ANY, fillStar } from '../common/patterns.ts'
import { CONFIG_NAMES, manifestOf, patternsOf, rulesFor } from '../core/index.ts'

/** A target as written, and the paths that it stands for, with `ANY` for its `*`. A package or a URL has no paths. */
interface AliasTarget {
  written: string
  paths: Path[]
}

/** One config in which an alias applies. A base config's `paths` has one use for each config that extends it. */
export interface Use {
  engine: Engine
  importer: Path
  config: Config | undefined
  targets: AliasTarget[]
}

/** One declared alias. */
export interface Alias {
  rule: Rule

  place: Place
  uses: Use[]
  /** The number of imports that it answers. */
  imports: number
  /** Whether an import matches it, even if another rule answers first. */
  isMatched: boolean
}

/** The aliases of a workspace, each once. */
export class Aliases {
  private readonly byId = new Map<string, Alias>()
  private readonly byRule = new WeakMap<Rule, Alias>()
  private readonly seen = new Set<Scope | Config>()

  constructor(private readonly workspace: Workspace) {}

  /** All aliases, in the order of their files and lines. */
  all(): Alias[] {
    return [...this.byId.values()].filter(alias => alias.uses.length).sort((a, b) => comparePlaces(a.place, b.place))
  }

  of(rule: Rule): Alias {
    return memo(this.byRule, rule, () => {
      const { root } = this.workspace
      const place = rule.locate() ?? { file: root }
      return memo(this.byId, JSON.stringify([place, rule.key]), () => ({
        rule,
        place,
        uses: [],
        imports: 0,
        isMatched: false,
      }))
    })
  }

  /** Adds the aliases that apply to a source. */
  addFor(importer: Path): void {
    const engine = this.workspace.engineFor(importer)
    const { scope } = engine.importer(importer)
    if (this.seen.has(scope)) return
    this.seen.add(scope)
    const config = scope.owner?.config
    if (config) this.addConfig(engine, config, importer)
    for (const rule of rulesFor(engine, importer).filter(({ source }) => source !== 'paths' && source !== 'baseUrl')) {
      this.of(rule).uses.push({ engine, importer, config, targets: targetsOf(engine, rule, importer) })
    }
  }

  /** Adds the aliases that these files declare, even if they apply to no source. */
  addDeclaredIn(files: readonly Path[]): void {
    for (const file of [join(this.workspace.root, 'package.json'), ...files]) {
      const isConfig = CONFIG_NAMES.includes(basename(file))
      if (!isConfig && basename(file) !== 'package.json') continue
      const importer = join(dirname(file), 'index.ts')
      const engine = this.workspace.engineFor(file)
      const { configs } = engine
      const config = isConfig && engine.options.tsconfig === undefined ? configs.get(file) : undefined
      for (const one of config ? [config, ...configs.referencesOf(config)] : []) this.addConfig(engine, one, importer)
      this.addFor(importer)
    }
  }

  private addConfig(engine: Engine, config: Config, importer: Path): void {
    if (this.seen.has(config)) return
    this.seen.add(config)
    const add = (rule: Rule, paths: Path[]): void => {
      const targets = paths.map((path, index) => ({ written: rule.targets[index], paths: [path] }))
      this.of(rule).uses.push({ engine, importer, config, targets })
    }
    for (const { rule, targets } of config.paths) {
      const paths = targets.map(({ base, pattern }) => resolveFrom(base, fillStar(pattern, ANY)))
      add(rule, paths)
    }
    if (config.baseUrl) add(config.ruleOf('baseUrl'), [join(config.baseUrl, ANY)])
  }
}

function targetsOf(engine: Engine, rule: Rule, importer: Path): AliasTarget[] {
  if (rule.source === 'imports') {
    return rule.targets.map(written => ({ written, paths: pathsOfSubpathTarget(engine, written, importer) }))
  }
  const sample = fillStar(patternsOf(rule)[0] ?? '', ANY)
  const match = engine.matches(sample, importer).find(candidate => candidate.rule === rule)
  const paths = match?.targets.map(target => (target.kind === 'path' ? [target.path] : [])) ?? []
  // A target such as `/src` stands for two paths.
  return rule.targets.map((written, index) => ({
    written,
    paths: paths.length === rule.targets.length ? paths[index] : paths.flat(),
  }))
}

/** The paths for a target of `imports`. A target in an `outDir` stands for its sources too. */
function pathsOfSubpathTarget(engine: Engine, written: string, importer: Path): Path[] {
  if (!written.startsWith('./')) return []
  const path = join(manifestOf(engine, importer)!.folder, written.replaceAll('*', ANY))
  const config = engine.importer(importer).scope.owner?.config
  const sources = config ? engine.outputs.sources(path, config) : []
  return [...sources, path]
}

export function comparePlaces(a: Place, b: Place): number {
  if (a.file !== b.file) return a.file < b.file ? -1 : 1
  return (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0)
}
