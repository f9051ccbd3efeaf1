import type * as Parse5 from 'parse5'
import type { JsonFile } from '../disk/json.ts'
import { AliasError } from '../diagnostics/errors.ts'
import { parseJson } from '../disk/json.ts'
import { lazy } from '../lazy.ts'

type HtmlNode = Parse5.DefaultTreeAdapterMap['node']
type HtmlElement = Parse5.DefaultTreeAdapterMap['element']

export interface WrittenMap extends Pick<JsonFile, 'data' | 'locate'> {
  /** The page's `<base href>`. */
  base?: string
}

const parse5 = lazy<typeof Parse5>('parse5')

const attribute = (element: HtmlElement, name: string): string | undefined =>
  element.attrs.find(attr => attr.name === name)?.value

/** The maps in a JSON or HTML file, in the order written. */
export function readImportMaps(text: string, file: string): WrittenMap[] {
  if (!/\.html?$/i.test(file) && !/^\s*</.test(text)) return [parseJson(text, file)]
  const maps: WrittenMap[] = []
  let base: string | undefined
  const pending: HtmlNode[] = [parse5().parse(text, { sourceCodeLocationInfo: true })]
  for (let node = pending.pop(); node; node = pending.pop()) {
    if ('childNodes' in node) for (const child of node.childNodes.toReversed()) pending.push(child)
    if (!('tagName' in node)) continue
    if (node.tagName === 'base') base ??= attribute(node, 'href')
    if (node.tagName !== 'script' || attribute(node, 'type')?.trim().toLowerCase() !== 'importmap') continue
    const { startOffset = 0, endOffset = 0 } = node.childNodes[0]?.sourceCodeLocation ?? {}
    maps.push({ ...parseJson(text, file, [startOffset, endOffset]), base })
  }
  if (!maps.length)
    throw new AliasError('The option "importMap" names this file, but it has no <script type="importmap">.', { file })
  return maps
}
