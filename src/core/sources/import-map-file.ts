import type { JsonFile } from '../../common/json.ts'
import type { Path } from '../../common/paths.ts'
import { AliasError } from '../../common/errors.ts'
import { findElements } from '../../common/html.ts'
import { parseJson } from '../../common/json.ts'

export interface WrittenMap extends Pick<JsonFile, 'data' | 'locate'> {
  /** The page's `<base href>`. */
  base?: string
}

/** `index.html`, `index.htm` */
const HTML_FILE = /\.html?$/i

/** The elements inside which a browser runs no script. */
const INERT_ELEMENTS = ['template', 'noscript', 'noembed', 'noframes', 'iframe']

/** The maps in a JSON or HTML file, in the order written. */
export function readImportMaps(text: string, file: Path): WrittenMap[] {
  const isPage = HTML_FILE.test(file) || text.trimStart().startsWith('<')
  if (!isPage) return [parseJson(text, file)]
  const maps: WrittenMap[] = []
  let base: string | undefined
  for (const { name, attributes, start, end } of findElements(text, { skip: INERT_ELEMENTS, isComponent: false })) {
    if (name === 'base') base ??= attributes.href
    const isImportMap = name === 'script' && attributes.type?.trim().toLowerCase() === 'importmap'
    if (isImportMap) maps.push({ ...parseJson(text, file, [start, end]), base })
  }
  if (!maps.length)
    throw new AliasError('The option "importMap" names this file, but it has no <script type="importmap">.', { file })
  return maps
}
