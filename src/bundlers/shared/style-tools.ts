// Detects tools that read a stylesheet before the host's resolver is asked.
import type { Path } from '../../common/paths.ts'
import type { Engine } from '../../core/index.ts'
import { unlessBroken } from '../../common/errors.ts'
import { dependenciesIn } from '../../common/manifest.ts'
import { ancestors } from '../../common/paths.ts'
import { rulesFor } from '../../core/index.ts'

export function hasPackage(engine: Engine, name: string): boolean {
  return unlessBroken(() => engine.packages.find(name, engine.root)) !== undefined
}

/** Whether the app or its workspace lists the package as a dependency, so that it is not there only by hoisting. */
export function declaresPackage(engine: Engine, name: string): boolean {
  const manifests =
    unlessBroken(() => [...ancestors(engine.root)].map(folder => engine.packages.manifest(folder))) ?? []
  return manifests.some(manifest => dependenciesIn(manifest, ['dependencies', 'devDependencies']).includes(name))
}

export const hasSass = (engine: Engine): boolean => hasPackage(engine, 'sass') || hasPackage(engine, 'sass-embedded')

/** Whether one of the importer's keys has a sign that a tool gives its own meaning, such as `#` or `~`. */
export function hasKeyWith(engine: Engine, sign: string, importer: Path): boolean {
  return unlessBroken(() => rulesFor(engine, importer).some(({ key }) => key.includes(sign))) ?? false
}
