import type * as HtmlParser from 'htmlparser2'
import { lazy } from './lazy.ts'

export interface Element {
  name: string
  attributes: Record<string, string | undefined>
  /** The span of the text that follows the opening tag. */
  start: number
  end: number
}

interface Reading {
  /** The elements whose content is ignored. */
  skip: string[]
  /** Whether this is a component. There any tag may close itself, and `<Script>` is not `<script>`. */
  isComponent: boolean
}

const htmlparser = lazy<typeof HtmlParser>('htmlparser2')

const ignore = (): void => {}

/**
 * The elements of a page or a component, in the order written. It uses htmlparser2's tokenizer, because its parser
 * takes quadratic time if tags are left open.
 */
export function findElements(html: string, { skip, isComponent }: Reading): Element[] {
  const elements: Element[] = []
  const nameAt = (start: number, end: number): string =>
    isComponent ? html.slice(start, end) : html.slice(start, end).toLowerCase()
  let skippedDepth = 0
  let tag: Pick<Element, 'name' | 'attributes'> = { name: '', attributes: {} }
  let attribute = { name: '', value: '' }
  let open: Element | undefined

  const endTag = (lastIndex: number, hasContent: boolean): void => {
    const isSkipped = skip.includes(tag.name)
    if (isSkipped && hasContent) skippedDepth++
    if (isSkipped || skippedDepth) return
    const element = { ...tag, start: lastIndex + 1, end: lastIndex + 1 }
    elements.push(element)
    if (hasContent) open = element
  }
  const extendText = (_: number, end: number): void => {
    if (open) open.end = end
  }
  const tokenizer = new (htmlparser().Tokenizer)(
    { decodeEntities: !isComponent },
    {
      onopentagname(start, end) {
        open = undefined
        tag = { name: nameAt(start, end), attributes: {} }
      },
      onattribname(start, end) {
        attribute = { name: html.slice(start, end).toLowerCase(), value: '' }
      },
      onattribdata(start, end) {
        attribute.value += html.slice(start, end)
      },
      onattribentity(codePoint) {
        attribute.value += String.fromCodePoint(codePoint)
      },
      onattribend() {
        // The first of two equal attributes counts.
        if (!Object.hasOwn(tag.attributes, attribute.name)) tag.attributes[attribute.name] = attribute.value
      },
      onopentagend: lastIndex => endTag(lastIndex, true),
      onselfclosingtag: lastIndex => endTag(lastIndex, !isComponent),
      onclosetag(start, end) {
        if (skippedDepth && skip.includes(nameAt(start, end))) skippedDepth--
        open = undefined
      },
      ontext: extendText,
      ontextentity: extendText,
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  )
  tokenizer.write(html)
  tokenizer.end()
  return elements
}
