// Finds the names that `declare module` makes exist. Frameworks and plugins declare theirs in generated or installed
// files.
import type { Path } from '../common/paths.ts'
import type { Config } from '../core/index.ts'
import type { Gitignore } from './gitignore.ts'
import type { Workspace } from './workspace.ts'
import { isStringList } from '../common/json.ts'
import { dirname, resolveFrom } from '../common/paths.ts'
import { PatternTable } from '../common/patterns.ts'
import { isDeclaration, isTypeScript } from '../common/scripts.ts'
import { IMPORT } from '../core/index.ts'
import { findPackageTypes } from '../host/package-files.ts'
import { filesAt, fixedPartOf } from './files.ts'
import { readSource, readText } from './sources.ts'

/** `/// <reference types="vite/client" />`, with `types` or `path` captured, then its value */
const REFERENCE = /^[ \t]*\/\/\/\s*<reference\s+(types|path)\s*=\s*["']([^"']+)/gm

/** `declare module 'x'`. It only spares the parse of other sources. */
const DECLARE_MODULE = /\bdeclare\s+module\b/

/** The parts of the project index that are needed here. */
interface Listed {
  files: Path[]
  ignored: Path[]
  gitignore: Gitignore
}

/** The names that `declare module` makes exist. A name may have a `*`. */
export class AmbientModules {
  private readonly patterns = new PatternTable<true>()

  constructor(names: string[]) {
    for (const name of names) this.add(name)
  }

  /**
   * Adds a name. A pattern such as `*.svg` is skipped: it types the files that exist, and does not make a missing one
   * appear.
   */
  private add(name: string): void {
    if (name[0] !== '*') this.patterns.add(name, true)
  }

  has(name: string): boolean {
    return this.patterns.match(name) !== undefined
  }
}

/** The modules declared in the project's TypeScript files, generated or not, and in all that these and a config's `types` refer to. */
export function findAmbientModules(workspace: Workspace, listed: Listed): string[] {
  const mayDeclare = (file: Path): boolean =>
    isDeclaration(file) || (isTypeScript(file) && DECLARE_MODULE.test(readText(file)?.text ?? ''))
  const own = [...listed.files, ...listed.ignored].filter(mayDeclare)
  const configs = new Set(
    listed.files.flatMap(file => workspace.engineFor(file).importer(file).scope.owner?.config ?? []),
  )
  const files = new Set([...own, ...[...configs].flatMap(config => declarationsNamedBy(workspace, listed, config))])
  const names: string[] = []
  // The loop also visits the files that it adds.
  for (const path of files) {
    const source = readSource(workspace, path, [])
    if (!source) continue
    for (const { kind, text } of source.specifiers) if (kind === 'ambient') names.push(text)
    for (const [, kind, name] of source.file.text.matchAll(REFERENCE)) {
      const referenced =
        kind === 'path' ? resolveFrom(dirname(path), name) : findPackageTypes(name, dirname(path), IMPORT)
      if (referenced) files.add(referenced)
    }
  }
  return names
}

function declarationsNamedBy(workspace: Workspace, { gitignore }: Listed, config: Config): Path[] {
  const { disk } = workspace
  const starts = [...config.lists.files, ...config.lists.include.map(fixedPartOf)]
  const generated = starts
    .filter(start => gitignore.covers(start, disk.isFolder(start)))
    .flatMap(start => filesAt(workspace, start))
  const types = config.option('types')
  const installed = isStringList(types)
    ? types.flatMap(name => findPackageTypes(name, config.folder, IMPORT) ?? [])
    : []
  return [...generated.filter(isDeclaration), ...installed]
}
