// Writes a new name into Babel's tree.
import type { types as t } from '@babel/core'

/** A backslash, a backtick, or the `$` of `${`. */
const TEMPLATE_SYNTAX = /[\\`]|\$(?=\{)/g
/** A quote, a backslash or a line end. */
const STRING_SYNTAX = /['"\\\n\r]/

/** Replaces the text of a string, or the text that a template starts with. */
export function writeLiteral(literal: t.Node, text: string): void {
  if (literal.type === 'StringLiteral') writeString(literal, text)
  if (literal.type === 'TemplateLiteral') writeTemplate(literal.quasis[0], text)
}

/** Sets a string's text. Without `raw`, Babel would print its own quotes and escape every accented letter. */
function writeString(node: t.StringLiteral, text: string): void {
  const quote = String(node.extra?.raw)[0] === "'" ? "'" : '"'
  node.value = text
  node.extra = STRING_SYNTAX.test(text) ? undefined : { rawValue: text, raw: quote + text + quote }
}

function writeTemplate(element: t.TemplateElement, text: string): void {
  element.value = { cooked: text, raw: text.replace(TEMPLATE_SYNTAX, '\\$&') }
}
