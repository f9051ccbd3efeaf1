// Advice to remove an alias must be safe to follow, so every doubt counts as a use.
import type { Config } from '../../core/tsconfig/config.ts'
import type { Alias } from '../project/aliases.ts'
import type { Tree } from '../project/files.ts'
import type { Workspace } from '../project/workspace.ts'
import { IMPORT } from '../../core/engine.ts'
import { memo } from '../../core/memo.ts'
import { basename, contains, isAbsolute, isRelative } from '../../core/paths.ts'
import { hasScriptExtension } from '../../core/scripts.ts'
import { splitAt } from '../../core/specifier.ts'
import { filesUnder, fixedPartOf } from '../project/files.ts'
import { findMentions } from '../project/mentions.ts'
import { reach } from '../project/reach.ts'
import { readSource } from '../project/sources.ts'
import { toolConfigsIn } from '../project/tool-configs.ts'

/** The names that each source imports. */
export type ImportsByFile = Map<string, string[]>

export function findUnused(workspace: Workspace, tree: Tree, aliases: Alias[], imports: ImportsByFile): Alias[] {
  const unmatched = aliases.filter(
    alias => !alias.imports && !alias.isMatched && hasAllImportersInSight(alias, workspace),
  )
  const mentioned = findMentions(workspace, tree, unmatched, toolConfigsIn(tree))
  // package.json holds the settings of tools too, but would mention every key that it declares.
  const manifests = tree.files.filter(isManifest)
  const declaredElsewhere = unmatched.filter(({ place }) => !isManifest(place.file))
  const inManifest = findMentions(workspace, { ...tree, files: [] }, declaredElsewhere, manifests)
  const programs = new Programs(workspace, tree, imports)
  return unmatched.filter(alias => !mentioned.has(alias) && !inManifest.has(alias) && !programs.uses(alias))
}

const isManifest = (file: string): boolean => basename(file) === 'package.json'

/** Importers may be above the root, or in packages, for whose sake one package is put in the place of another. */
function hasAllImportersInSight({ rule, place, uses }: Alias, { root, engine }: Workspace): boolean {
  const paths = uses[0].targets.flatMap(target => target.paths)
  const redirectsPackage = paths.length
    ? paths.every(path => engine.project.isInstalled(path))
    : rule.source === 'alias'
  const redirectsPath = isRelative(rule.key) || isAbsolute(rule.key)
  return contains(root, place.file) && rule.targets.length > 0 && !redirectsPackage && !redirectsPath
}

/**
 * What `tsc -p` compiles: the files that a config includes, and all that they import. It resolves them all with that
 * config's `paths`, even those that a nearer config owns, that git ignores or that lie outside the root.
 */
class Programs {
  private readonly keys = new Map<Config, Set<string>>()
  private readonly edges = new Map<string, string[]>()
  private readonly listings = new Map<string, string[]>()

  constructor(
    private readonly workspace: Workspace,
    private readonly tree: Tree,
    private readonly imports: ImportsByFile,
  ) {}

  uses({ rule, uses }: Alias): boolean {
    if (rule.source !== 'paths') return false
    return uses.some(({ config }) => config && memo(this.keys, config, () => this.keysUsedUnder(config)).has(rule.key))
  }

  private keysUsedUnder(config: Config): Set<string> {
    const keys = new Set<string>()
    const program = new Set(this.includedBy(config))
    // The loop also visits what it adds.
    for (const file of program) {
      for (const name of this.namesIn(file)) {
        const entry = config.table.match(splitAt(name, '?')[0])?.value
        if (entry) keys.add(entry.rule.key)
      }
      for (const imported of this.importedBy(file)) program.add(imported)
    }
    return keys
  }

  private includedBy(config: Config): string[] {
    const { root } = this.workspace
    const starts = config.lists.include.map(fixedPartOf)
    const isWithinReach = (path: string): boolean =>
      starts.some(start => contains(start, path) || contains(path, start))
    const unlisted = [...this.tree.ignored.filter(isWithinReach), ...starts.filter(start => !contains(root, start))]
    const files = [...this.tree.files, ...config.lists.files, ...unlisted.flatMap(path => this.filesAt(path))]
    return files.filter(file => config.counts(file) && config.includes(file))
  }

  private filesAt(path: string): string[] {
    if (!this.workspace.disk.isFolder(path)) return [path]
    return memo(this.listings, path, () => filesUnder(this.workspace, path, []))
  }

  private namesIn(file: string): string[] {
    return memo(this.imports, file, () => {
      const source = hasScriptExtension(file) ? readSource(this.workspace, file, []) : undefined
      return source?.specifiers.map(({ text }) => text) ?? []
    })
  }

  private importedBy(file: string): string[] {
    return memo(this.edges, file, () => {
      const engine = this.workspace.engineFor(file)
      const reached = this.namesIn(file).map(name => reach(engine, name, file, IMPORT))
      const files = reached.flatMap(({ code, declaration }) => declaration ?? code ?? [])
      return files.map(path => engine.disk.realFile(path)).filter(path => !engine.project.isInstalled(path))
    })
  }
}
