// Expresses an alias as an entry of package.json `imports`. Those are stricter: a key starts with `#`, and a target
// names complete files.
import type { Path } from '../common/paths.ts'
import type { Config, Engine } from '../core/index.ts'
import { append, basename, before, contains, dirname, relative } from '../common/paths.ts'
import { ANY } from '../common/patterns.ts'
import { hasScriptExtension } from '../common/scripts.ts'
import { compiledName, resolvesAsNode, writesJavaScript } from '../emit/specifiers/file-names.ts'
import { fileAt } from './reach.ts'

/** The `@` of `@utils/*` and of `@/*`, and the `@/` of `@/utils/*` */
const LEADING_SIGIL = /^[@~#$]+(?:\/(?=[^*]))?/
/** The `utils` of `utils/*`. It is empty in `/*`. */
const FIRST_NAME = /^[^/*]*/
/** The space of `my app` */
const UNFIT_FOR_KEY = /[^\p{L}\p{N}_.-]/gu
/** `.jsx`, or `.mjs` with its `m` captured. The `x` is captured second. */
const JAVASCRIPT_ENDING = /\.([cm]?)js(x?)$/

/**
 * The key of `imports` for a key of `paths`: `@utils/*` becomes `#utils/*`. Most versions of Node refuse `#/`, so `@/*`
 * gets its folder's name.
 */
export function subpathKey(key: string, target: Path, packageFolder: Path, isTaken: (key: string) => boolean): string {
  const rest = key.replace(LEADING_SIGIL, '')
  const ownName = FIRST_NAME.exec(rest)![0]
  const name = ownName || folderNameOf(target, packageFolder)
  const tail = rest[0] === '*' ? `/${rest}` : rest.slice(ownName.length)
  let candidate = `#${name}${tail}`
  for (let number = 2; isTaken(candidate); number++) candidate = `#${name}${number}${tail}`
  return candidate
}

function folderNameOf(target: Path, packageFolder: Path): string {
  const folder = dirname(target.includes(ANY) ? append(before(target, ANY), ANY) : target)
  return folder === packageFolder ? 'root' : basename(folder).replace(UNFIT_FOR_KEY, '-')
}

/**
 * The target with the extension and index that `paths` may leave out. After a final `*`, each import adds its own.
 * `sample` is a file that the target reaches, and shows how any other ending continues.
 */
export function wholeTarget(engine: Engine, target: Path, config: Config | undefined, sample?: Path): Path | undefined {
  if (target.endsWith(ANY)) return target
  if (!target.includes(ANY)) {
    const file = fileAt(engine, target)
    return file && compiledName(file, config)
  }
  if (hasScriptExtension(target)) return compiledName(target, config)
  const suffix = target.split(ANY)[1]
  const whole = sample && compiledName(sample, config)
  return whole?.includes(suffix) ? append(target, whole.slice(whole.lastIndexOf(suffix) + suffix.length)) : target
}

/**
 * The config that compiles a target for Node to run, and the target's path in the output. Undefined if a bundler reads
 * the sources.
 */
export function outputForNode(
  engine: Engine,
  target: Path,
  packageFolder: Path,
): { config: Config; path: Path } | undefined {
  const source = target.endsWith(ANY) ? append(target, '.ts') : (target.replace(JAVASCRIPT_ENDING, '.$1ts$2') as Path)
  const config = engine.importer(source).scope.owner?.config
  if (!writesJavaScript(config)) return undefined
  const staysInPackage = contains(packageFolder, config.path) && contains(packageFolder, config.outDir)
  if (!resolvesAsNode(config) || !staysInPackage) return undefined
  const path = engine.outputs.emitted(target, config, config.outDir)
  return path ? { config, path } : undefined
}

export const asSubpathTarget = (path: Path, packageFolder: Path): string =>
  relative(packageFolder, path).replace(ANY, '*')
