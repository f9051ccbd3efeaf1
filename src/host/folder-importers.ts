// Jest tells a resolver only the importer's folder, and Metro keeps one answer per folder. But the files of one folder
// may belong to two configs.
import type { Path } from '../common/paths.ts'
import type { Engine, Scope } from '../core/index.ts'
import { memo } from '../common/memo.ts'
import { childOf, extname } from '../common/paths.ts'
import { hasScriptExtension, isDeclaration } from '../common/scripts.ts'

/** Extensions in Jest's list whose files import nothing. */
const DATA_EXTENSIONS = ['.json', '.node']

/** Cached groups, by a scope and then by folder. The engine replaces its scopes when files or configs change. */
const knownGroups = new WeakMap<Scope, Map<string, Path[][]>>()

/** The files of a folder that could be importers, grouped by the rules that they share. The result is never empty. */
export function importersIn(engine: Engine, folder: Path, extensions: readonly string[]): Path[][] {
  const { disk } = engine

  const standIn = childOf(folder, 'index.ts')
  const { scope } = engine.importer(standIn)
  if (scope.installed) return [[standIn]]
  const byFolder = memo(knownGroups, scope, () => new Map<string, Path[][]>())
  return memo(byFolder, folder, () => {
    const groups = new Map<Scope, Path[]>()
    for (const entry of disk.entries(folder)) {
      // Links are skipped, since a linked file imports from its real folder.
      if (!entry.isFile() || !mayImport(entry.name, extensions)) continue
      const file = childOf(folder, entry.name)
      memo(groups, engine.importer(file).scope, () => []).push(file)
    }
    return groups.size ? [...groups.values()] : [[standIn]]
  })
}

function mayImport(name: string, extensions: readonly string[]): boolean {
  if (hasScriptExtension(name)) return !isDeclaration(name)
  const extension = extname(`/${name}`)
  return extensions.includes(extension) && !DATA_EXTENSIONS.includes(extension)
}

/** One file from each group that contains the specifier. If none does, the name is computed, and every group counts. */
export function likelyImporters(engine: Engine, groups: Path[][], specifier: string): Path[] {
  const mentions = (file: Path): boolean => {
    const text = engine.disk.read(file) ?? ''
    return ["'", '"', '`'].some(quote => text.includes(quote + specifier + quote))
  }
  const mentioning = groups.flatMap(files => files.find(mentions) ?? [])
  return mentioning.length ? mentioning : groups.map(files => files[0])
}
