// Jest tells a resolver only the importer's folder, and Metro keeps one answer per folder. But two configs may share a folder.
import type { Path } from '../common/paths.ts'
import type { Engine, Scope } from '../core/index.ts'
import { memo } from '../common/memo.ts'
import { childOf, extname } from '../common/paths.ts'
import { hasScriptExtension, isDeclaration } from '../common/scripts.ts'

/** Among Jest's extensions, but they import nothing. */
const DATA_EXTENSIONS = ['.json', '.node']

/** By the scope of a file of the folder, which the engine replaces when files or configs change, and then by folder. */
const knownGroups = new WeakMap<Scope, Map<string, Path[][]>>()

/** The files of a folder that could be importers, grouped by the rules that they share. Never empty. */
export function importersIn(engine: Engine, folder: Path, extensions: readonly string[]): Path[][] {
  const { disk } = engine

  const standIn = childOf(folder, 'index.ts')
  const { scope } = engine.importer(standIn)
  if (scope.installed) return [[standIn]]
  const byFolder = memo(knownGroups, scope, () => new Map<string, Path[][]>())
  return memo(byFolder, folder, () => {
    const groups = new Map<Scope, Path[]>()
    for (const entry of disk.entries(folder)) {
      // A linked file asks from the folder that it really lies in.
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

/** One file of each group that spells the specifier out; of every group, when it is computed and none does. */
export function likelyImporters(engine: Engine, groups: Path[][], specifier: string): Path[] {
  const mentions = (file: Path): boolean => {
    const text = engine.disk.read(file) ?? ''
    return ["'", '"', '`'].some(quote => text.includes(quote + specifier + quote))
  }
  const mentioning = groups.flatMap(files => files.find(mentions) ?? [])
  return mentioning.length ? mentioning : groups.map(files => files[0])
}
