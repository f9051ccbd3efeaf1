// Finds unused aliases. Advice to remove an alias must be safe to follow, so every doubt counts as a use.
import type { Path } from '../../common/paths.ts'
import type { Config } from '../../core/index.ts'
import type { Alias } from '../../project/aliases.ts'
import type { ProjectIndex } from '../../project/project-index.ts'
import type { Workspace } from '../../project/workspace.ts'
import { memo } from '../../common/memo.ts'
import { basename, contains, isAbsolute, isRelative } from '../../common/paths.ts'
import { hasScriptExtension } from '../../common/scripts.ts'
import { splitAt } from '../../common/specifier.ts'
import { IMPORT } from '../../core/index.ts'
import { filesAt, fixedPartOf } from '../../project/files.ts'
import { findMentions } from '../../project/mentions.ts'
import { reach } from '../../project/reach.ts'
import { readSource } from '../../project/sources.ts'

/** The names that each source imports. */
export type ImportsByFile = Map<Path, string[]>

export function findUnused(project: ProjectIndex, aliases: Alias[], imports: ImportsByFile): Alias[] {
  const { workspace } = project
  const unmatched = aliases.filter(alias => !alias.imports && !alias.isMatched && seesAllImporters(alias, workspace))
  const mentioned = findMentions(
    project,
    unmatched,
    project.toolConfigs.filter(({ field }) => !field).map(({ file }) => file),
  )
  // package.json holds tools' settings too. It is searched only for aliases from other files, since it mentions each
  // key that it declares.
  const manifests = project.files.filter(isManifest)
  const declaredElsewhere = unmatched.filter(({ place }) => !isManifest(place.file))
  const inManifest = findMentions(project, declaredElsewhere, manifests, [])
  const programs = new Programs(project, imports)
  return unmatched.filter(alias => !mentioned.has(alias) && !inManifest.has(alias) && !programs.uses(alias))
}

const isManifest = (file: Path): boolean => basename(file) === 'package.json'

/**
 * Whether we can see every importer that may use the alias. Others may be above the root, or in an installed package
 * for which the alias swaps a dependency.
 */
function seesAllImporters({ rule, place, uses }: Alias, { root, engine }: Workspace): boolean {
  const paths = uses[0].targets.flatMap(target => target.paths)
  const redirectsPackage = paths.length ? paths.every(path => engine.isInstalled(path)) : rule.source === 'alias'
  const redirectsPath = isRelative(rule.key) || isAbsolute(rule.key)
  return contains(root, place.file) && rule.targets.length > 0 && !redirectsPackage && !redirectsPath
}

/**
 * What `tsc -p` compiles: the files that a config includes, and all that they import. It resolves them all with that
 * config's `paths`, even files that a nearer config owns, that git ignores or that are outside the root.
 */
class Programs {
  private readonly keys = new Map<Config, Set<string>>()
  private readonly edges = new Map<string, Path[]>()
  private readonly listings = new Map<string, Path[]>()

  constructor(
    private readonly project: ProjectIndex,
    private readonly imports: ImportsByFile,
  ) {}

  uses({ rule, uses }: Alias): boolean {
    if (rule.source !== 'paths') return false
    return uses.some(({ config }) => config && memo(this.keys, config, () => this.keysUsedUnder(config)).has(rule.key))
  }

  private keysUsedUnder(config: Config): Set<string> {
    const keys = new Set<string>()
    const program = new Set(this.includedBy(config))
    // The loop also visits the files that it adds.
    for (const file of program) {
      for (const name of this.namesIn(file)) {
        const entry = config.table.match(splitAt(name, '?')[0])?.value
        if (entry) keys.add(entry.rule.key)
      }
      for (const imported of this.importedBy(file)) program.add(imported)
    }
    return keys
  }

  private includedBy(config: Config): Path[] {
    const { root } = this.project.workspace
    const starts = config.lists.include.map(fixedPartOf)
    const isWithinReach = (path: Path): boolean => starts.some(start => contains(start, path) || contains(path, start))
    const unlisted = [...this.project.ignored.filter(isWithinReach), ...starts.filter(start => !contains(root, start))]
    const files = [
      ...this.project.files,
      ...config.lists.files,
      ...unlisted.flatMap(path => memo(this.listings, path, () => filesAt(this.project.workspace, path))),
    ]
    return files.filter(file => config.counts(file) && config.includes(file))
  }

  private namesIn(file: Path): string[] {
    return memo(this.imports, file, () => {
      const source = hasScriptExtension(file) ? readSource(this.project.workspace, file, []) : undefined
      return source?.specifiers.map(({ text }) => text) ?? []
    })
  }

  private importedBy(file: Path): Path[] {
    return memo(this.edges, file, () => {
      const engine = this.project.workspace.engineFor(file)
      const reached = this.namesIn(file).map(name => reach(engine, name, file, IMPORT))
      const files = reached.flatMap(({ code, declaration }) => declaration ?? code ?? [])
      return files.map(path => engine.disk.realFile(path)).filter(path => !engine.isInstalled(path))
    })
  }
}
