// Jest tells a resolver the importer's folder, not its file.
import type { Engine } from '../../core/engine.ts'
import type { Scope } from '../../core/scopes.ts'
import { memo } from '../../core/memo.ts'
import { extname, withSlash } from '../../core/paths.ts'
import { hasScriptExtension, isDeclaration } from '../../core/scripts.ts'
import { decode } from '../../core/disk/text.ts'

/** By the scope of a file of the folder, which the engine replaces when files or configs change. */
const known = new WeakMap<Scope, Map<string, string[][]>>()

/** The files of a folder that could be importers, grouped by the rules that they share. Never empty. */
export function importersIn(engine: Engine, nativeFolder: string, extensions: readonly string[]): string[][] {
  const { disk } = engine
  const folder = withSlash(disk.inner(nativeFolder))
  const standIn = disk.native(`${folder}index.ts`)
  const { scope } = engine.importer(standIn)
  if (scope.installed) return [[standIn]]
  return memo(
    memo(known, scope, () => new Map<string, string[][]>()),
    folder,
    () => {
      const groups = new Map<Scope, string[]>()
      for (const entry of disk.entries(disk.inner(nativeFolder))) {
        const isCode =
          hasScriptExtension(entry.name) ||
          (extensions.includes(extname(`/${entry.name}`)) && !/\.(?:json|node)$/.test(entry.name))
        if (!isCode || entry.isDirectory() || isDeclaration(entry.name)) continue
        const file = disk.native(folder + entry.name)
        // A linked file asks from the folder that it really lies in.
        if (entry.isFile()) memo(groups, engine.importer(file).scope, () => []).push(file)
      }
      return groups.size ? [...groups.values()] : [[standIn]]
    },
  )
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
