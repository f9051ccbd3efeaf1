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
  /** Elements whose content does not count. */
  skip: string[]
  /** In a component any tag may close itself, and `<Script>` is not `<script>`. */
  isComponent: boolean
}

const htmlparser = lazy<typeof HtmlParser>('htmlparser2')

/** The elements of a page or a component, in the order written. */
export function findElements(html: string, { skip, isComponent }: Reading): Element[] {
  const elements: Element[] = []
  let skippedDepth = 0
  let open: Element | undefined
  const parser: HtmlParser.Parser = new (htmlparser().Parser)(
    {
      onopentag(name, attributes) {
        if (skip.includes(name)) skippedDepth++
        if (skippedDepth) return
        const start = parser.endIndex + 1
        open = { name, attributes, start, end: start }
        elements.push(open)
      },
      ontext() {
        if (open) open.end = parser.endIndex + 1
      },
      onclosetag(name) {
        if (skip.includes(name)) skippedDepth--
        open = undefined
      },
    },
    { recognizeSelfClosing: isComponent, lowerCaseTags: !isComponent, decodeEntities: !isComponent },
  )
  parser.end(html)
  return elements
}
