// Finds the code in a file that is mostly markup: a component of Vue, Svelte, Astro or MDX.
import type { Element } from '../common/html.ts'
import type { Language } from './parse.ts'
import type { StyleLanguage } from './specifier.ts'
import { findElements } from '../common/html.ts'
import { mdxScripts } from './mdx.ts'

export interface Block<Name> {
  start: number
  end: number
  language: Name
}

const COMPONENT = /\.(?:vue|svelte|astro|mdx)$/
/** The `text/` of `type="text/typescript"`. */
const MEDIA_TYPE = /^(?:text|application)\//
/** Astro's `---` fences, and the script between them. Only comments may come before. */
const FRONTMATTER = /^(?:\s|<!--(?:(?!-->)[^])*-->)*---([^]*?)[\r\n][ \t]*---/d

const SCRIPT_LANGUAGES = new Map<string, Language>([
  ['js', 'jsx'],
  ['jsx', 'jsx'],
  ['javascript', 'jsx'],
  ['module', 'jsx'],
  ['babel', 'jsx'],
  ['ts', 'ts'],
  ['typescript', 'ts'],
  ['tsx', 'tsx'],
])

const STYLE_LANGUAGES = new Map<string, StyleLanguage>([
  ['css', 'css'],
  ['pcss', 'css'],
  ['postcss', 'css'],
  ['scss', 'scss'],
  ['sass', 'sass'],
  ['less', 'less'],
])

export const isComponent = (file: string): boolean => COMPONENT.test(file)

/** The style language for a `lang` attribute, or for an extension without its dot. */
export const styleLanguageNamed = (name: string): StyleLanguage | undefined => STYLE_LANGUAGES.get(name)

/** The script blocks that the component's compiler uses as its code. */
export function scriptBlocks(code: string, file: string): Block<Language>[] {
  if (file.endsWith('.mdx')) return mdxScripts(code).map(span => ({ ...span, language: 'jsx' }))
  const scripts = ownElements(code, file).filter(({ name }) => name === 'script')
  if (!file.endsWith('.astro')) return blocksOf(scripts, SCRIPT_LANGUAGES, 'js')
  // Astro leaves a script with any attribute to the browser.
  const bundled = scripts.filter(({ attributes }) => Object.keys(attributes).length === 0)
  return [...frontmatterOf(code), ...blocksOf(bundled, SCRIPT_LANGUAGES, 'ts')]
}

/** The `<style>` blocks that the component's compiler passes to the bundler. */
export function styleBlocks(code: string, file: string): Block<StyleLanguage>[] {
  if (file.endsWith('.mdx')) return []
  const styles = ownElements(code, file).filter(
    ({ name, attributes }) => name === 'style' && !('is:inline' in attributes),
  )
  return blocksOf(styles, STYLE_LANGUAGES, 'css')
}

/** The Stylus blocks. We cannot parse them, so `styleBlocks` leaves them out. */
export function stylusBlocks(code: string, file: string): Element[] {
  return ownElements(code, file).filter(
    ({ name, attributes }) => name === 'style' && attributes.lang?.startsWith('styl'),
  )
}

function frontmatterOf(code: string): Block<Language>[] {
  const match = FRONTMATTER.exec(code)
  if (!match) return []
  const [start, end] = match.indices![1]!
  return [{ start, end, language: 'astro' }]
}

/** A component's own elements, without those that are markup for the page. */
function ownElements(code: string, file: string): Element[] {
  if (!file.endsWith('.astro')) {
    return findElements(code, { skip: [file.endsWith('.vue') ? 'template' : 'svelte:head'], isComponent: true })
  }
  const markupStart = frontmatterOf(code)[0]?.end ?? 0
  return findElements(' '.repeat(markupStart) + code.slice(markupStart), { skip: [], isComponent: true })
}

function blocksOf<Name>(elements: Element[], languages: Map<string, Name>, byDefault: string): Block<Name>[] {
  return elements.flatMap(({ start, end, attributes: { lang, type } }) => {
    const language = languages.get(lang ?? type?.replace(MEDIA_TYPE, '') ?? byDefault)
    return language ? [{ start, end, language }] : []
  })
}
