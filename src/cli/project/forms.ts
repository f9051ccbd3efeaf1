// The ways to write the name of one file.
import type { Config } from '../../core/tsconfig/config.ts'
import { basename, dirname, extname, relative, withSlash } from '../../core/paths.ts'
import { isDeclaration } from '../../core/scripts.ts'

/** React Native's bundlers try these first, for a name that has no extension. */
export const PLATFORM_EXTENSIONS = ['.ios', '.android', '.native', '.web'].flatMap(platform =>
  ['.ts', '.tsx', '.js', '.jsx'].map(extension => platform + extension),
)

export const withoutExtension = (path: string): string => path.replace(/(?:\.d)?\.[cm]?ts$|\.(?:[cm]?js|[jt]sx)$/, '')

export const writesJavaScript = (config: Config | undefined): config is Config & { outDir: string } =>
  Boolean(config?.outDir && !config.option('noEmit') && !config.option('emitDeclarationOnly'))

/** The name that a file has once it is compiled, which is the name that TypeScript wants in an import. */
export function compiledName(file: string, config: Config | undefined): string {
  if (isDeclaration(file)) return file.replace(/\.d\.([cm]?)ts$/, '.$1js').replace(/\.d(\.[^./]+)\.ts$/, '$1')
  const keepsJsx = config?.option('jsx') === 'preserve'
  if (file.endsWith('.jsx'))
    return writesJavaScript(config) && config.counts(file) && !keepsJsx ? file.slice(0, -1) : file
  return file.replace(/\.tsx$/, keepsJsx ? '.jsx' : '.js').replace(/\.([cm]?)ts$/, '.$1js')
}

/** Without the extension and the `index` that every resolver but Node's adds by itself. The shortest first. */
export function shortNames(file: string): string[] {
  if (!/\.[jt]sx?$/.test(file)) return []
  const stem = withoutExtension(file)
  return basename(stem) === 'index' ? [dirname(stem), stem] : [stem]
}

/** Where the types of a path may be declared. */
export function declarationName(path: string): string | undefined {
  if (isDeclaration(path)) return path
  const extension = extname(path)
  const stem = path.slice(0, path.length - extension.length)
  const script = /^\.(?:([cm])[jt]s|[jt]sx?)$/.exec(extension)
  return script ? `${stem}.d.${script[1] ?? ''}ts` : extension ? `${stem}.d${extension}.ts` : undefined
}

/** As the config says or implies. Nothing where TypeScript's versions differ. */
export function moduleResolutionOf(config: Config): string | undefined {
  const [resolution, module] = ['moduleResolution', 'module'].map(name => config.option(name)?.toString().toLowerCase())
  return resolution ?? (module?.startsWith('node') ? 'nodenext' : module === 'preserve' ? 'bundler' : undefined)
}

/** A relative import of a file. Unlike `relative`, it keeps the name when the importer lies in a folder of that very name. */
export const relativeName = (importer: string, path: string): string =>
  withSlash(relative(dirname(importer), dirname(path))) + basename(path)

/** Node and browsers read an import as a URL. */
export const asUrl = (path: string): string => path.replace(/[%#?\\]/g, encodeURIComponent)
