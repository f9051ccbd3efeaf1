import type { Engine } from '../core/engine.ts'
import { dirname, withSlash } from '../core/paths.ts'
import { Probe } from '../core/probe.ts'

/** A package may ship its TypeScript beside the code that is meant to run. */
const INSTALLED_EXTENSIONS = ['.js', '.mjs', '.cjs', '.json']

/** The file that a native path stands for when it lacks its extension or index, or names a source's output. Links are not followed. */
export function completePath(engine: Engine, nativePath: string): string | undefined {
  const { disk } = engine
  const path = disk.inner(nativePath)
  const find = (): string | undefined => {
    const { project } = engine
    const installed = project.isInstalled(disk.real(path))
    const probe = installed ? new Probe(disk, project.packages, INSTALLED_EXTENSIONS) : project.probe
    return probe.find({ kind: 'path', path: /[/\\]$/.test(nativePath) ? withSlash(path) : path, literal: installed })
  }
  const hasChanged = (): boolean =>
    [dirname(path), path].filter(folder => engine.invalidate(disk.native(folder)) !== 'none').length > 0
  const found = find() ?? (hasChanged() ? find() : undefined)
  return found && disk.native(found)
}

/** The native path that a relative or absolute specifier spells. It ends in a slash when only a folder can be meant. */
export function pathOf(specifier: string, folder: string): string {
  return (
    process.getBuiltinModule('node:path').resolve(folder, specifier) + (/(?:^|\/)\.{0,2}$/.test(specifier) ? '/' : '')
  )
}
