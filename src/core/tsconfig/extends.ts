import type { Packages } from '../../common/files.ts'
import type { Path } from '../../common/paths.ts'
import type { Disk } from '../disk/disk.ts'
import {
  append,
  isAbsolute,
  isRelative,
  join,
  resolveFrom,
  withForwardSlashes,
  withoutSlash,
} from '../../common/paths.ts'
import { packageNameOf } from '../../common/specifier.ts'
import { SubpathMap } from '../sources/subpath-map.ts'

const CONDITIONS = ['require', 'types', 'node']

const withJsonExtension = (path: Path): Path => (path.endsWith('.json') ? path : append(path, '.json'))

/** The file that `extends` names, as TypeScript's `getExtendsConfigPath` finds it. */
export function findExtended(written: string, from: Path, disk: Disk, packages: Packages): Path | undefined {
  return new BaseFinder(disk, packages).find(written, from)
}

class BaseFinder {
  constructor(
    private readonly disk: Disk,
    private readonly packages: Packages,
  ) {}

  find(written: string, from: Path): Path | undefined {
    const request = withForwardSlashes(written)
    if (request === '.' || request === '..') return this.inFolder(withoutSlash(join(from, request)))
    if (isAbsolute(request) || isRelative(request)) {
      const path = withoutSlash(resolveFrom(from, request))
      return this.existing(path) ?? this.existing(withJsonExtension(path))
    }
    const scope = request[0] === '#' ? this.packages.scopeOf(from) : undefined
    const found = scope ? this.throughMap('imports', scope, request) : this.inPackage(request, from)
    // The real path, so that a preset in pnpm's store finds the presets that it depends on.
    return found && this.disk.real(found)
  }

  private inPackage(request: string, from: Path): Path | undefined {
    const name = packageNameOf(request)
    if (!name) return undefined
    const own = this.packages.nearest(from)
    const isSelfReference = own?.data.name === name && own.data.exports
    const folder = isSelfReference ? own.folder : this.packages.find(name, from)
    // The path is still recorded, so that installing the package is noticed.
    if (!folder) return this.existing(join(from, `node_modules/${name}/tsconfig.json`))

    const subpath = `.${request.slice(name.length)}`
    if (this.packages.manifest(folder)?.data.exports) return this.throughMap('exports', folder, subpath)
    const path = withoutSlash(join(folder, subpath))
    const asFile = subpath === '.' ? undefined : this.existing(withJsonExtension(path))
    return asFile ?? this.inFolder(path)
  }

  private throughMap(field: 'imports' | 'exports', folder: Path, request: string): Path | undefined {
    const map = new SubpathMap(field, this.packages.manifest(folder)?.data[field])
    for (const target of map.match(request, CONDITIONS)?.targets ?? []) {
      const found = target[0] === '.' ? this.existing(join(folder, target)) : this.inPackage(target, folder)
      if (found) return found
    }
  }

  /** The config that the `tsconfig` field of the folder's package.json names, or else its tsconfig.json. */
  private inFolder(folder: Path): Path | undefined {
    const field = this.packages.manifest(folder)?.data.tsconfig
    const candidates = [join(folder, 'tsconfig.json')]
    if (typeof field === 'string') {
      const named = withoutSlash(resolveFrom(folder, field))
      candidates.unshift(withJsonExtension(named), join(named, 'tsconfig.json'))
    }
    return candidates.find(path => this.existing(path))
  }

  private existing(path: Path): Path | undefined {
    return this.disk.config(path) === undefined ? undefined : path
  }
}
