import type { Disk } from '../disk/disk.ts'
import type { Packages } from '../disk/packages.ts'
import { isAbsolute, join, resolveFrom, withForwardSlashes, withoutSlash } from '../paths.ts'
import { packageNameOf } from '../specifier.ts'
import { SubpathMap } from '../sources/subpath-map.ts'

const CONDITIONS = ['require', 'types', 'node']

/** The file that `extends` names, as TypeScript's `getExtendsConfigPath` finds it. */
export function findExtended(written: string, from: string, disk: Disk, packages: Packages): string | undefined {
  const firstOf = (paths: string[]): string | undefined => paths.find(path => disk.config(path) !== undefined)
  const asFile = (path: string): string[] => (path.endsWith('.json') ? [path] : [`${path}.json`])
  const asFolder = (folder: string): string[] => {
    const field = packages.manifest(folder)?.data.tsconfig
    const named = typeof field === 'string' ? withoutSlash(resolveFrom(folder, field)) : undefined
    return [...(named ? [...asFile(named), join(named, 'tsconfig.json')] : []), join(folder, 'tsconfig.json')]
  }
  const throughMap = (field: 'imports' | 'exports', folder: string, request: string): string | undefined => {
    for (const target of new SubpathMap(field, packages.manifest(folder)?.data[field]).match(request, CONDITIONS)
      ?.targets ?? []) {
      const found = target[0] === '.' ? firstOf([join(folder, target)]) : inPackage(target, folder)
      if (found) return found
    }
  }
  const inPackage = (request: string, start: string): string | undefined => {
    const name = packageNameOf(request)
    if (!name) return undefined
    const own = packages.nearest(start)
    const folder = own?.data.name === name && own.data.exports ? own.folder : packages.find(name, start)
    // Asked for all the same, so that installing the package is noticed.
    if (!folder) return firstOf([join(start, `node_modules/${name}/tsconfig.json`)])
    const subpath = `.${request.slice(name.length)}`
    if (packages.manifest(folder)?.data.exports) return throughMap('exports', folder, subpath)
    const path = withoutSlash(join(folder, subpath))
    return firstOf(subpath === '.' ? [] : asFile(path)) ?? firstOf(asFolder(path))
  }

  const request = withForwardSlashes(written)
  if (request === '.' || request === '..') return firstOf(asFolder(withoutSlash(join(from, request))))
  if (isAbsolute(request) || /^\.\.?\//.test(request)) {
    const path = withoutSlash(resolveFrom(from, request))
    return firstOf([path, ...asFile(path)])
  }
  const scope = request[0] === '#' ? packages.scopeOf(from) : undefined
  const found = scope ? throughMap('imports', scope, request) : inPackage(request, from)
  // The real path, so that a preset in pnpm's store finds the presets that it depends on.
  return found && disk.real(found)
}
