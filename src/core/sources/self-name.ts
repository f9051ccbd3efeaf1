import type { Source } from './source.ts'
import { join } from '../../common/paths.ts'
import { packageNameOf } from '../../common/specifier.ts'

/** `<package name>/x` as `<package folder>/x`, for the importer's package, the app, and the workspace packages that they link. */
export const selfName: Source = ({ specifier, scope, project }) => {
  const { settings, packages, disk } = project
  const name = settings.options.selfName ? packageNameOf(specifier) : undefined
  if (!name) return undefined
  const starts = [scope.packageFolder, packages.scopeOf(settings.root)].filter(folder => folder !== undefined)
  let folder = starts.find(start => packages.manifest(start)?.data.name === name)
  // The bare name of a linked package is left to the host, which knows its `exports` and main fields.
  if (!folder && specifier !== name) {
    const link = starts.map(start => packages.find(name, start)).find(Boolean)
    if (link && !project.isInstalled(disk.real(link))) folder = disk.real(link)
  }
  if (!folder) return undefined
  const manifest = packages.manifest(folder)
  return {
    rule: { source: 'selfName', key: `${name}/*`, targets: ['./*'], locate: () => manifest?.locate(['name']) },
    targets: [{ kind: 'path', path: join(folder, specifier.slice(name.length)) }],
  }
}
