// The names of one file: in an import, after compilation, and as a declaration file.
import type { Path } from '../../common/paths.ts'
import type { Config } from '../../core/index.ts'
import { append, basename, dirname, extname, isAbsolute, upTo } from '../../common/paths.ts'
import { isDeclaration } from '../../common/scripts.ts'

/** `.tsx`, `.mjs`, `.d.ts` */
const SCRIPT_ENDING = /(?:\.d)?\.[cm]?ts$|\.(?:[cm]?js|[jt]sx)$/
/** `.ts`, `.jsx`: the extensions that TypeScript and bundlers add to a name by themselves. */
const IMPLIED_EXTENSION = /\.[jt]sx?$/
/** `.mts` and `.d.mts`, capturing the `m`. */
const TYPESCRIPT_ENDING = /(?:\.d)?\.([cm]?)ts$/
/** `.d.css.ts`, capturing `.css`. */
const ASSET_DECLARATION = /\.d(\.[^./]+)\.ts$/
/** `.mjs`, capturing the `m`, or `.tsx`. */
const SCRIPT_EXTENSION = /^\.(?:([cm])[jt]s|[jt]sx?)$/

export const withoutExtension = <Text extends string>(path: Text): Text => path.replace(SCRIPT_ENDING, '') as Text

/** A path without its extension, whatever kind of file it is. */
export function stemOf(path: Path): Path {
  return SCRIPT_ENDING.test(path) ? withoutExtension(path) : upTo(path, path.length - extname(path).length)
}

export const hasImpliedExtension = (file: string): boolean => IMPLIED_EXTENSION.test(file)

export const writesJavaScript = (config: Config | undefined): config is Config & { outDir: Path } =>
  Boolean(config?.outDir && !config.option('noEmit') && !config.option('emitDeclarationOnly'))

/** The name that a file has once it is compiled, which is the name that TypeScript wants in an import. */
export function compiledName(file: Path, config: Config | undefined): Path {
  if (isDeclaration(file) && ASSET_DECLARATION.test(file)) return file.replace(ASSET_DECLARATION, '$1') as Path
  const keepsJsx = config?.option('jsx') === 'preserve'
  if (file.endsWith('.tsx')) return append(withoutExtension(file), keepsJsx ? '.jsx' : '.js')
  if (!file.endsWith('.jsx')) return file.replace(TYPESCRIPT_ENDING, '.$1js') as Path
  const isCompiled = writesJavaScript(config) && config.counts(file) && !keepsJsx
  return isCompiled ? append(withoutExtension(file), '.js') : file
}

/**
 * A file's names without the extension and without `index`, which every resolver except Node's adds. The shortest is
 * first.
 */
export function shortNames(file: Path): string[] {
  if (!hasImpliedExtension(file)) return []
  const stem = withoutExtension(file)
  return basename(stem) === 'index' ? [dirname(stem), stem] : [stem]
}

/** The declaration file for a path. */
export function declarationName(path: Path): Path | undefined {
  if (isDeclaration(path)) return path
  const extension = extname(path)
  if (!extension) return undefined
  const stem = upTo(path, -extension.length)
  const script = SCRIPT_EXTENSION.exec(extension)
  return append(stem, script ? `.d.${script[1] ?? ''}ts` : `.d${extension}.ts`)
}

/** The module resolution that a config sets or implies. Undefined if it depends on TypeScript's version. */
export function moduleResolutionOf(config: Config): string | undefined {
  const [resolution, module] = ['moduleResolution', 'module'].map(name => config.option(name)?.toString().toLowerCase())
  if (resolution) return resolution
  if (module?.startsWith('node')) return 'nodenext'
  return module === 'preserve' ? 'bundler' : undefined
}

/** Whether TypeScript applies Node's rules, under which an ES module must import complete file names. */
export function resolvesAsNode(config: Config | undefined): boolean {
  const resolution = config && moduleResolutionOf(config)
  return resolution === 'node16' || resolution === 'nodenext'
}

/** As in `100%` and `c#`. */
const URL_SYNTAX = /[%#?\\]/g

/**
 * Escapes a path for an import, which Node and browsers read as a URL. A file on another drive or share has no relative
 * path, and gets a `file:` URL.
 */
export function asUrl(path: string): string {
  const escaped = path.replace(URL_SYNTAX, encodeURIComponent)
  if (!isAbsolute(path)) return escaped
  return path.startsWith('//') ? `file:${escaped}` : `file:///${escaped}`
}
