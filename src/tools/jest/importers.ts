// Jest tells a resolver the importer's folder, not its file.
import type { Engine } from '../../core/engine.ts'
import type { Scope } from '../../core/scopes.ts'
import { memo } from '../../core/memo.ts'
import { extname, withSlash } from '../../core/paths.ts'
import { hasScriptExtension, isDeclaration } from '../../core/scripts.ts'
import { decode } from '../../core/disk/text.ts'

/** Among Jest's extensions, but they import nothing. */
const DATA_EXTENSIONS = ['.json', '.node']

/** By the scope of a file of the folder, which the engine replaces when files or configs change, and then by folder. */
const knownGroups = new WeakMap<Scope, Map<string, string[][]>>()

/** The files of a folder that could be importers, grouped by the rules that they share. Never empty. */
export function importersIn(engine: Engine, nativeFolder: string, extensions: readonly string[]): string[][] {
  const { disk } = engine
  const folder = disk.inner(nativeFolder)
  const standIn = disk.native(`${withSlash(folder)}index.ts`)
  const { scope } = engine.importer(standIn)
  if (scope.installed) return [[standIn]]
  const byFolder = memo(knownGroups, scope, () => new Map<string, string[][]>())
  return memo(byFolder, folder, () => {
    const groups = new Map<Scope, string[]>()
    for (const entry of disk.entries(folder)) {
      // A linked file asks from the folder that it really lies in.
      if (!entry.isFile() || !mayImport(entry.name, extensions)) continue
      const file = disk.native(withSlash(folder) + entry.name)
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
export function likelyImporters(engine: Engine, groups: string[][], specifier: string): string[] {
  const mentions = (file: string): boolean => {
    const { system } = engine.disk
    const text = system.stat(file)?.isFile() ? decode(system.read(file)) : ''
    return ["'", '"', '`'].some(quote => text.includes(quote + specifier + quote))
  }
  const mentioning = groups.flatMap(files => files.find(mentions) ?? [])
  return mentioning.length ? mentioning : groups.map(files => files[0])
}
