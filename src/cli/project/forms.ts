// The ways to write the name of one file.
import type { Config } from '../../core/tsconfig/config.ts'
import { basename, dirname, extname, relative, withSlash } from '../../core/paths.ts'
import { isDeclaration } from '../../core/scripts.ts'

/** React Native's bundlers try these first, for a name that has no extension. */
export const PLATFORM_EXTENSIONS = ['.ios', '.android', '.native', '.web'].flatMap(platform =>
  ['.ts', '.tsx', '.js', '.jsx'].map(extension => platform + extension),
)

/** `.ts`, `.d.mts`, `.cjs`, `.jsx` */
const SCRIPT_ENDING = /(?:\.d)?\.[cm]?ts$|\.(?:[cm]?js|[jt]sx)$/
/** `.d.ts`, or `.d.mts` with its `m` captured */
const DECLARATION_ENDING = /\.d\.([cm]?)ts$/
/** `.d.css.ts`, with `.css` captured */
const ASSET_DECLARATION_ENDING = /\.d(\.[^./]+)\.ts$/
/** `.ts`, or `.mts` with its `m` captured */
const TYPESCRIPT_ENDING = /\.([cm]?)ts$/
/** `.js`, `.jsx`, `.ts` and `.tsx`, which an import may leave out */
const OPTIONAL_ENDING = /\.[jt]sx?$/
/** The whole of `.tsx`, or of `.mjs` with its `m` captured */
const SCRIPT_EXTENSION = /^\.(?:([cm])[jt]s|[jt]sx?)$/
/** What a URL does not read as part of a path: the `#` of `a#b.js` */
const URL_SYNTAX = /[%#?\\]/g

export const withoutExtension = (path: string): string => path.replace(SCRIPT_ENDING, '')

export const writesJavaScript = (config: Config | undefined): config is Config & { outDir: string } =>
  Boolean(config?.outDir && !config.option('noEmit') && !config.option('emitDeclarationOnly'))

/** The name that a file has once it is compiled, which is the name that TypeScript wants in an import. */
export function compiledName(file: string, config: Config | undefined): string {
  if (isDeclaration(file)) return file.replace(DECLARATION_ENDING, '.$1js').replace(ASSET_DECLARATION_ENDING, '$1')
  const withJsxCompiled = withoutExtension(file) + (config?.option('jsx') === 'preserve' ? '.jsx' : '.js')
  if (file.endsWith('.tsx')) return withJsxCompiled
  if (file.endsWith('.jsx')) return writesJavaScript(config) && config.counts(file) ? withJsxCompiled : file
  return file.replace(TYPESCRIPT_ENDING, '.$1js')
}

/** Without the extension and the `index` that every resolver but Node's adds by itself. The shortest first. */
export function shortNames(file: string): string[] {
  if (!OPTIONAL_ENDING.test(file)) return []
  const stem = withoutExtension(file)
  return basename(stem) === 'index' ? [dirname(stem), stem] : [stem]
}

/** Where the types of a path may be declared. */
export function declarationName(path: string): string | undefined {
  if (isDeclaration(path)) return path
  const extension = extname(path)
  const stem = path.slice(0, path.length - extension.length)
  const script = SCRIPT_EXTENSION.exec(extension)
  if (script) return `${stem}.d.${script[1] ?? ''}ts`
  return extension ? `${stem}.d${extension}.ts` : undefined
}

/** As the config says or implies. Nothing where TypeScript's versions differ. */
export function moduleResolutionOf(config: Config): string | undefined {
  const [resolution, module] = ['moduleResolution', 'module'].map(name => config.option(name)?.toString().toLowerCase())
  if (resolution !== undefined) return resolution
  if (module?.startsWith('node')) return 'nodenext'
  return module === 'preserve' ? 'bundler' : undefined
}

/** A relative import of a file. Unlike `relative`, it keeps the name when the importer lies in a folder of that very name. */
export const relativeName = (importer: string, path: string): string =>
  withSlash(relative(dirname(importer), dirname(path))) + basename(path)

export const withoutDotSlash = (path: string): string => (path.startsWith('./') ? path.slice(2) : path)

/** Node and browsers read an import as a URL. */
export const asUrl = (path: string): string => path.replace(URL_SYNTAX, encodeURIComponent)
