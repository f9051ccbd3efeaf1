// How to write a relative import so that it reaches the same module before and after compilation.
import type { Engine } from '../../core/engine.ts'
import type { PathTarget } from '../../core/types.ts'
import { basename, contains, dirname, extname, relative } from '../../core/paths.ts'
import { hasScriptExtension, isTypeScript } from '../../core/scripts.ts'

/** `target` is where the rule pointed and `file` what was found there, in the core's spelling. */
export function spellFile(
  engine: Engine,
  specifier: string,
  importer: string,
  target: PathTarget,
  file: string,
): string {
  const { path: from, scope } = engine.importer(importer)
  const spell = (path: string): string => relative(dirname(from), path)
  if (!hasScriptExtension(file)) return spell(file)
  const stem = file.slice(0, -extname(file).length)
  const emitted = extname(file).replace(/[jt]sx?$/, 'js')
  const named =
    hasScriptExtension(target.path) && !contains(target.path, dirname(file)) && basename(stem) !== basename(target.path)
      ? extname(target.path)
      : ''
  if (named && specifier.endsWith(named)) return spell(stem + named)

  // An extension that only the rule names stays if it survives compilation. No host completes `.mjs` or `.cjs`.
  const config = scope.owner?.config
  const needsExtension =
    /^node(?:1[6-9]|2\d|next)$/i.test(String(config?.option('moduleResolution') ?? config?.option('module'))) ||
    /\.m[jt]s$/.test(from)
  if (emitted !== '.js' || (named && (needsExtension || (named === '.js' && (!isTypeScript(file) || !target.literal)))))
    return spell(stem + emitted)

  const { probe, packages } = engine.project
  const folder = dirname(file)
  const isFolderImport = basename(stem) === 'index' && target.path === folder && !contains(folder, from)
  return spell(
    isFolderImport && !packages.manifest(folder) && probe.find({ kind: 'path', path: folder }) === file ? folder : stem,
  )
}
