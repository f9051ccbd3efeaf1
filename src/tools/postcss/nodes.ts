// The part of a PostCSS node that can name a file, and the file that the node came from.
import type { ChildNode } from 'postcss'
import type { Path } from '../../common/paths.ts'
import type { StyleSpecifier } from '../../edit/specifier.ts'
import { existsSync } from 'node:fs'
import { toPath } from '../../common/paths.ts'
import { inStylesheet, styleLanguageOf } from '../../edit/styles.ts'

export interface NodeText {
  /** The node as a statement, without its children. */
  code: string
  specifiers: StyleSpecifier[]
  write: (code: string) => void
}

/** A file's name is in quotes or in `url()`. */
const MAY_NAME_FILE = /["']|url\(/i

export function textOf(node: ChildNode): NodeText | undefined {
  const parts = partsOf(node)
  if (!parts || !MAY_NAME_FILE.test(parts.text)) return undefined
  const code = parts.head + parts.text
  const language = styleLanguageOf(node.source?.input.file ?? '') ?? 'css'
  return {
    code,
    // Indented Sass is read as SCSS, since PostCSS has already found the end of the statement.
    specifiers: inStylesheet(code, language === 'sass' ? 'scss' : language),
    write: edited => Object.assign(node, { [parts.field]: edited.slice(parts.head.length) }),
  }
}

function partsOf(node: ChildNode): { head: string; text: string; field: string } | undefined {
  if (node.type === 'atrule') return { head: `@${node.name} `, text: node.params, field: 'params' }
  if (node.type === 'decl') return { head: `${node.prop}:`, text: node.value, field: 'value' }
  if (node.type === 'rule') return { head: '', text: node.selector, field: 'selector' }
}

/** The file in which the user wrote the node. After Sass or Less, only their source map says which. */
export function originOf({ source }: ChildNode): Path | undefined {
  const origin = source?.start && source.input.origin(source.start.line, source.start.column)
  const file = origin && origin.file && existsSync(origin.file) ? origin.file : source?.input.file
  return file === undefined ? undefined : toPath(file)
}
