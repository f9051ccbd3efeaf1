// Imports that are not for a script. They find their file by other rules than TypeScript's.
import type { Files } from '../common/files.ts'
import type { Path } from '../common/paths.ts'
import type { Disk } from './disk/disk.ts'
import { basename, childOf, dirname, upTo, withoutSlash } from '../common/paths.ts'
import { GLOB_WILDCARD } from '../common/patterns.ts'

/** `url` is `new URL()` or a worker. `pattern` is a glob, or the folder of a computed import. */
export type RequestType = 'css' | 'sass' | 'less' | 'stylus' | 'url' | 'pattern'

const STYLE_EXTENSIONS = {
  css: ['.css'],
  sass: ['.scss', '.sass', '.css'],
  less: ['.less', '.css'],
  stylus: ['.styl', '.css'],
}

const REQUEST_TYPES = new Map<string | undefined, RequestType>([
  ['css', 'css'],
  ['pcss', 'css'],
  ['postcss', 'css'],
  ['scss', 'sass'],
  ['sass', 'sass'],
  ['less', 'less'],
  ['styl', 'stylus'],
  ['stylus', 'stylus'],
])

/** The `scss` of `a.scss`, `a.scss?inline` and `a.vue?type=style&lang.scss`. */
const STYLE_EXTENSION = /\.(css|pcss|postcss|scss|sass|less|styl|stylus)(?:\?|$)/

export const requestTypeOfStylesheet = (file: string): RequestType | undefined =>
  REQUEST_TYPES.get(STYLE_EXTENSION.exec(file)?.[1])

/** The conditions of `imports` and `exports` for a name in a stylesheet. */
export const styleConditions = (requestType: RequestType): string[] => ['style', requestType]

export function findStylesheet(disk: Files, target: Path, language: keyof typeof STYLE_EXTENSIONS): Path | undefined {
  const path = withoutSlash(target)
  const inFolder = (folder: Path, name: string): Path | undefined => {
    // sass-loader asks for `_name` before `name`, and neither may skip an earlier target.
    const otherName = name.startsWith('_') ? name.slice(1) : `_${name}`
    const stems = language === 'sass' ? [name, otherName] : [name]
    for (const extension of ['', ...STYLE_EXTENSIONS[language]]) {
      for (const stem of stems) {
        const found = disk.file(childOf(folder, stem + extension))
        if (found) return found
      }
    }
  }
  const file = inFolder(dirname(path), basename(path))
  if (file) return file
  // An installed package names its stylesheet in fields that the host knows.
  const manifest = path.includes('/node_modules/') ? disk.file(childOf(path, 'package.json')) : undefined
  return manifest ?? inFolder(path, 'index')
}

/** Returns a glob target if the folder of its fixed part exists. `typed` is what the importer wrote. */
export function findPattern(disk: Disk, target: Path, typed: string): Path | undefined {
  const wildcardInTyped = typed.search(GLOB_WILDCARD)
  const wildcard = wildcardInTyped < 0 ? -1 : target.lastIndexOf(typed.slice(wildcardInTyped))
  const folder = wildcard < 0 ? withoutSlash(target) : dirname(upTo(target, wildcard + 1))
  return disk.hasFolder(folder) ? target : undefined
}
