// A `declare module` makes a name exist. Frameworks and plugins put theirs where no source is read.
import type { Config } from '../../core/tsconfig/config.ts'
import type { Workspace } from '../project/workspace.ts'
import type { Tree } from '../project/files.ts'
import { isStringList } from '../../core/disk/json.ts'
import { dirname, resolveFrom } from '../../core/paths.ts'
import { isDeclaration } from '../../core/scripts.ts'
import { findTypes } from '../../tools/eslint/packages.ts'
import { filesUnder, fixedPartOf } from '../project/files.ts'
import { readSource } from '../project/sources.ts'

/** `/// <reference types="vite/client" />`, with `types` or `path` captured, then its value */
const REFERENCE = /^[ \t]*\/\/\/\s*<reference\s+(types|path)\s*=\s*["']([^"']+)/gm

/** Those in the project's declaration files, generated or not, and in all that these and a config's `types` refer to. */
export function findAmbientModules(workspace: Workspace, tree: Tree): string[] {
  const own = [...tree.files, ...tree.ignored].filter(isDeclaration)
  const configs = new Set(
    tree.files.flatMap(file => workspace.engineFor(file).importer(file).scope.owner?.config ?? []),
  )
  const files = new Set([...own, ...[...configs].flatMap(config => declarationsNamedBy(workspace, tree, config))])
  const names: string[] = []
  // The loop also visits what it adds.
  for (const path of files) {
    const source = readSource(workspace, path, [])
    if (!source) continue
    for (const { kind, text } of source.specifiers) if (kind === 'ambient') names.push(text)
    for (const [, kind, name] of source.file.text.matchAll(REFERENCE)) {
      const referenced = kind === 'path' ? resolveFrom(dirname(path), name) : typesOf(workspace, name, dirname(path))
      if (referenced) files.add(referenced)
    }
  }
  return names
}

function declarationsNamedBy(workspace: Workspace, { gitignore }: Tree, config: Config): string[] {
  const { disk } = workspace
  const starts = [...config.lists.files, ...config.lists.include.map(fixedPartOf)]
  const generated = starts
    .filter(start => gitignore.covers(start, disk.isFolder(start)))
    .flatMap(start => (disk.isFolder(start) ? filesUnder(workspace, start, []) : start))
  const types = config.option('types')
  const installed = isStringList(types) ? types.flatMap(name => typesOf(workspace, name, config.folder) ?? []) : []
  return [...generated.filter(isDeclaration), ...installed]
}

function typesOf({ disk }: Workspace, name: string, folder: string): string | undefined {
  const file = findTypes(name, disk.native(folder), ['import'])
  return file && disk.inner(file)
}
