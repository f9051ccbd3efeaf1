// A Babel plugin whose filter misses an outside file is given that file under a made-up name among the app's sources.
import type { Engine } from '../../core/engine.ts'
import { basename, dirname, isRelative, join, relative, withForwardSlashes } from '../../core/paths.ts'
import { sourceFolder } from '../../transpile/config-files.ts'

/** The name in `import 'a'`, `from "a"` and `require('a')`. */
const IMPORTED_NAME = /\b(?:from|import|require)\s*\(?\s*["']([^"'\n]+)["']/g

/** Plugins derive ids from a file's path, so no two files share one. */
export function uniqueStandIn(file: string, { disk, project }: Engine): string {
  const path = disk.inner(file)
  const { hash } = process.getBuiltinModule('node:crypto')
  const folder = hash('sha1', relative(project.settings.root, dirname(path))).slice(0, 8)
  return withForwardSlashes(disk.native(join(sourceFolder(project), `${folder}/${basename(path)}`)))
}

export function addedImports(code: string, compiled: string): string[] {
  const names = [...compiled.matchAll(IMPORTED_NAME)].map(([, name]) => name)
  return names.filter(name => !code.includes(`"${name}"`) && !code.includes(`'${name}'`))
}

/** The result names the stand-in, or has a new import that starts from there. */
export function dependsOnStandIn(code: string, compiled: string, standIn: string): boolean {
  return compiled.includes(basename(dirname(standIn))) || addedImports(code, compiled).some(isRelative)
}
