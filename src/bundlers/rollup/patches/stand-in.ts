// A Babel plugin whose filter misses an outside file is given that file under a made-up name among the app's sources.
import type { Path } from '../../../common/paths.ts'
import type { Engine } from '../../../core/index.ts'
import { basename, dirname, isRelative, join, relative } from '../../../common/paths.ts'
import { quotedNames } from '../../../edit/quoted-names.ts'
import { spelledForApp } from '../../../host/spelling.ts'
import { sourceFolder } from '../../../transpile/config-files.ts'

/** A made-up path in the app for an outside file. Plugins derive ids from a file's path, so each file gets its own. */
export function uniqueStandIn(file: Path, engine: Engine): Path {
  const { hash } = process.getBuiltinModule('node:crypto')
  const folder = hash('sha1', relative(engine.root, dirname(file))).slice(0, 8)
  return spelledForApp(engine, join(sourceFolder(engine), `${folder}/${basename(file)}`))
}

export function addedImports(code: string, compiled: string): string[] {
  const names = quotedNames(compiled).flatMap(({ keyword, text, isPrefix }) =>
    keyword === 'URL' || isPrefix ? [] : text,
  )
  return names.filter(name => ![...`"'\``].some(quote => code.includes(quote + name + quote)))
}

/** Whether the compiled code mentions the made-up path, or has a new import that is relative to it. */
export function dependsOnStandIn(code: string, compiled: string, standIn: Path): boolean {
  return compiled.includes(basename(dirname(standIn))) || addedImports(code, compiled).some(isRelative)
}
