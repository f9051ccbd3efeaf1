// A Babel plugin whose filter misses an outside file is given that file under a made-up name among the app's sources.
import type { Engine } from '../../core/engine.ts'
import { basename, dirname, isRelative, join, relative, withForwardSlashes } from '../../core/paths.ts'
import { sourceFolder } from '../../transpile/config-files.ts'
import { quotedNames } from '../shared/quoted-names.ts'

/** Plugins derive ids from a file's path, so no two files share one. */
export function uniqueStandIn(file: string, { disk, project }: Engine): string {
  const path = disk.inner(file)
  const { hash } = process.getBuiltinModule('node:crypto')
  const folder = hash('sha1', relative(project.settings.root, dirname(path))).slice(0, 8)
  return withForwardSlashes(disk.native(join(sourceFolder(project), `${folder}/${basename(path)}`)))
}

export function addedImports(code: string, compiled: string): string[] {
  const names = quotedNames(compiled).flatMap(({ keyword, text, isPrefix }) =>
    keyword === 'URL' || isPrefix ? [] : text,
  )
  return names.filter(name => ![...`"'\``].some(quote => code.includes(quote + name + quote)))
}

/** The result names the stand-in, or has a new import that starts from there. */
export function dependsOnStandIn(code: string, compiled: string, standIn: string): boolean {
  return compiled.includes(basename(dirname(standIn))) || addedImports(code, compiled).some(isRelative)
}
