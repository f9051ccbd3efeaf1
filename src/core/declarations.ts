// Lookups from a declaration file. They find types before code, as in TypeScript.
import type { Path } from '../common/paths.ts'
import type { Project } from './project.ts'
import { basename, childOf, dirname, extname, resolveFrom, withoutSlash } from '../common/paths.ts'
import { isDeclaration } from '../common/scripts.ts'

const TYPED = ['.ts', '.tsx', '.d.ts']

const BY_WRITTEN_EXTENSION = new Map([
  ...['.js', '.jsx', '.ts', '.tsx'].map(extension => [extension, TYPED] as const),
  ...['.mjs', '.mts'].map(extension => [extension, ['.mts', '.d.mts']] as [string, string[]]),
  ...['.cjs', '.cts'].map(extension => [extension, ['.cts', '.d.cts']] as [string, string[]]),
])

/** The source or declaration file that holds a target's types. */
export function findTypes({ disk, packages }: Project, target: Path): Path | undefined {
  const asFile = (path: Path): Path | undefined => {
    const name = basename(path)
    const written = extname(path)
    const substitutes = BY_WRITTEN_EXTENSION.get(written) ?? []
    const names = isDeclaration(name)
      ? [name]
      : [
          ...substitutes.map(extension => name.slice(0, -written.length) + extension),
          ...TYPED.map(extension => name + extension),
        ]
    for (const candidate of names) {
      const found = disk.file(childOf(dirname(path), candidate))
      if (found) return found
    }
  }
  const path = withoutSlash(target)
  const file = path === target ? asFile(path) : undefined
  if (file || !disk.isFolder(path)) return file
  const { typings, types, main } = packages.manifest(path)?.data ?? {}
  const field = typings ?? types ?? main
  const entry = typeof field === 'string' ? asFile(withoutSlash(resolveFrom(path, field))) : undefined
  return entry ?? asFile(childOf(path, 'index'))
}
