// Imports that are not for a script find their file by other rules than TypeScript's.
import type { Disk } from './disk/disk.ts'
import { basename, dirname, withoutSlash } from './paths.ts'

/** `url` is `new URL()` or a worker. `pattern` is a glob, or the folder of a computed import. */
export type RequestType = 'css' | 'sass' | 'less' | 'stylus' | 'url' | 'pattern'

const STYLE_EXTENSIONS = {
  css: ['.css'],
  sass: ['.scss', '.sass', '.css'],
  less: ['.less', '.css'],
  stylus: ['.styl', '.css'],
}

export function requestTypeOfStylesheet(file: string): RequestType | undefined {
  const language = /\.(css|pcss|postcss|scss|sass|less|styl|stylus)(?:\?|$)/.exec(file)?.[1]
  return language === undefined
    ? undefined
    : language === 'less'
      ? 'less'
      : /^s[ac]ss/.test(language)
        ? 'sass'
        : language.startsWith('styl')
          ? 'stylus'
          : 'css'
}

export function findStylesheet(
  disk: Disk,
  target: string,
  language: keyof typeof STYLE_EXTENSIONS,
): string | undefined {
  const path = withoutSlash(target)
  const inFolder = (folder: string, name: string): string | undefined => {
    // sass-loader asks for `_name` before `name`, and neither may skip an earlier target.
    const stems = language === 'sass' ? [name, name[0] === '_' ? name.slice(1) : `_${name}`] : [name]
    for (const extension of ['', ...STYLE_EXTENSIONS[language]]) {
      for (const stem of stems) {
        const found = disk.file(folder, stem + extension)
        if (found) return found
      }
    }
  }
  // An installed package names its stylesheet in fields that the host knows.
  return (
    inFolder(dirname(path), basename(path)) ??
    (path.includes('/node_modules/') ? disk.file(path, 'package.json') : undefined) ??
    inFolder(path, 'index')
  )
}

/** The target itself, if the folder exists in which its fixed part ends. `typed` is what the importer wrote. */
export function findPattern(disk: Disk, target: string, typed: string): string | undefined {
  const magic = typed.search(/[*{]/)
  const open = magic < 0 ? -1 : target.lastIndexOf(typed.slice(magic))
  return disk.hasFolder(open < 0 ? withoutSlash(target) : dirname(target.slice(0, open + 1))) ? target : undefined
}
