import type * as HtmlParser from 'htmlparser2'
import { lazyModule } from '../core/lazy.ts'

export type Language = 'jsx' | 'ts' | 'tsx' | 'dts'

export interface ScriptBlock {
  start: number
  end: number
  language: Language
}

const htmlparser = lazyModule<typeof HtmlParser>('htmlparser2')

const LANGUAGES = new Map<string, Language>([
  ['js', 'jsx'],
  ['jsx', 'jsx'],
  ['javascript', 'jsx'],
  ['module', 'jsx'],
  ['babel', 'jsx'],
  ['ts', 'ts'],
  ['typescript', 'ts'],
  ['tsx', 'tsx'],
])

export const isComponent = (file: string): boolean => /\.(?:vue|svelte)$/.test(file)

/** The `<script>` blocks that a Vue or Svelte compiler takes as the component's code. */
export function scriptBlocks(code: string, file: string): ScriptBlock[] {
  // A script inside one of these is markup for the page.
  const markup = file.endsWith('.vue') ? 'template' : 'svelte:head'
  const blocks: ScriptBlock[] = []
  let depth = 0
  let open: ScriptBlock | undefined
  const parser: HtmlParser.Parser = new (htmlparser().Parser)(
    {
      onopentag(name, { lang, type }) {
        if (name === markup) depth++
        const language =
          name === 'script' && !depth && LANGUAGES.get(lang ?? type?.replace(/^(?:text|application)\//, '') ?? 'js')
        if (language) blocks.push((open = { start: parser.endIndex + 1, end: parser.endIndex + 1, language }))
      },
      ontext() {
        if (open) open.end = parser.endIndex + 1
      },
      onclosetag(name) {
        if (name === markup) depth--
        open = undefined
      },
    },
    { recognizeSelfClosing: true, lowerCaseTags: false, decodeEntities: false },
  )
  parser.end(code)
  return blocks
}
