// The names that one file goes by: in an import, once compiled, and in its declarations.
import type { Config } from '../../core/tsconfig/config.ts'
import { basename, dirname, extname, relative, withSlash } from '../../core/paths.ts'
import { isDeclaration } from '../../core/scripts.ts'

/** `.tsx`, `.mjs`, `.d.ts` */
const SCRIPT_ENDING = /(?:\.d)?\.[cm]?ts$|\.(?:[cm]?js|[jt]sx)$/
/** `.ts`, `.jsx`: those that TypeScript and bundlers add to a name by themselves. */
const IMPLIED_EXTENSION = /\.[jt]sx?$/
/** `.mts` and `.d.mts`, capturing the `m`. */
const TYPESCRIPT_ENDING = /(?:\.d)?\.([cm]?)ts$/
/** `.d.css.ts`, capturing `.css`. */
const ASSET_DECLARATION = /\.d(\.[^./]+)\.ts$/
/** `.mjs`, capturing the `m`, or `.tsx`. */
const SCRIPT_EXTENSION = /^\.(?:([cm])[jt]s|[jt]sx?)$/

export const withoutExtension = (path: string): string => path.replace(SCRIPT_ENDING, '')

/** Without the extension, whatever kind of file it is. */
export function stemOf(path: string): string {
  return SCRIPT_ENDING.test(path) ? withoutExtension(path) : path.slice(0, path.length - extname(path).length)
}

export const hasImpliedExtension = (file: string): boolean => IMPLIED_EXTENSION.test(file)

export const writesJavaScript = (config: Config | undefined): config is Config & { outDir: string } =>
  Boolean(config?.outDir && !config.option('noEmit') && !config.option('emitDeclarationOnly'))

/** The name that a file has once it is compiled, which is the name that TypeScript wants in an import. */
export function compiledName(file: string, config: Config | undefined): string {
  if (isDeclaration(file) && ASSET_DECLARATION.test(file)) return file.replace(ASSET_DECLARATION, '$1')
  const keepsJsx = config?.option('jsx') === 'preserve'
  if (file.endsWith('.tsx')) return withoutExtension(file) + (keepsJsx ? '.jsx' : '.js')
  if (!file.endsWith('.jsx')) return file.replace(TYPESCRIPT_ENDING, '.$1js')
  const isCompiled = writesJavaScript(config) && config.counts(file) && !keepsJsx
  return isCompiled ? `${withoutExtension(file)}.js` : file
}

/** Without the extension and the `index` that every resolver but Node's adds by itself. The shortest first. */
export function shortNames(file: string): string[] {
  if (!hasImpliedExtension(file)) return []
  const stem = withoutExtension(file)
  return basename(stem) === 'index' ? [dirname(stem), stem] : [stem]
}

/** Where the types of a path may be declared. */
export function declarationName(path: string): string | undefined {
  if (isDeclaration(path)) return path
  const extension = extname(path)
  if (!extension) return undefined
  const stem = path.slice(0, -extension.length)
  const script = SCRIPT_EXTENSION.exec(extension)
  return script ? `${stem}.d.${script[1] ?? ''}ts` : `${stem}.d${extension}.ts`
}

/** As the config says or implies. Nothing where TypeScript's versions differ. */
export function moduleResolutionOf(config: Config): string | undefined {
  const [resolution, module] = ['moduleResolution', 'module'].map(name => config.option(name)?.toString().toLowerCase())
  if (resolution) return resolution
  if (module?.startsWith('node')) return 'nodenext'
  return module === 'preserve' ? 'bundler' : undefined
}

/** Whether TypeScript holds imports to Node's rules, by which an ES module names whole files. */
export function resolvesAsNode(config: Config | undefined): boolean {
  const resolution = config && moduleResolutionOf(config)
  return resolution === 'node16' || resolution === 'nodenext'
}

/** A relative import of a file. Unlike `relative`, it keeps the name when the importer lies in a folder of that very name. */
export const relativeName = (importer: string, path: string): string =>
  withSlash(relative(dirname(importer), dirname(path))) + basename(path)

/** As in `100%` and `c#`. */
const URL_SYNTAX = /[%#?\\]/g

/** Node and browsers read an import as a URL. */
export const asUrl = (path: string): string => path.replace(URL_SYNTAX, encodeURIComponent)
