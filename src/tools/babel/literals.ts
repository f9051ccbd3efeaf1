// The text that names a module, in a string, a template or a concatenation.
import type { types as t } from '@babel/core'

export interface Literal {
  text: string
  /** Otherwise `text` is the start of a computed specifier. */
  isWhole: boolean
  write: (text: string) => void
}

/** A backslash, a backtick, or the `$` of `${`. */
const TEMPLATE_SYNTAX = /[\\`]|\$(?=\{)/g
/** A quote, a backslash or a line end. */
const STRING_SYNTAX = /['"\\\n\r]/

export function literalOf(node: t.Node): Literal | undefined {
  switch (node.type) {
    case 'StringLiteral':
      return { text: node.value, isWhole: true, write: text => writeString(node, text) }
    case 'TSLiteralType':
      return literalOf(node.literal)
    case 'TemplateLiteral': {
      const [start] = node.quasis
      const isWhole = !node.expressions.length
      return { text: start.value.cooked ?? '', isWhole, write: text => writeTemplate(start, text) }
    }
    case 'BinaryExpression': {
      const start = node.operator === '+' ? literalOf(node.left) : undefined
      return start && { ...start, isWhole: false }
    }
  }
}

/** Without `raw`, Babel would print its own quotes and escape every accented letter. */
function writeString(node: t.StringLiteral, text: string): void {
  const quote = String(node.extra?.raw)[0] === "'" ? "'" : '"'
  node.value = text
  node.extra = STRING_SYNTAX.test(text) ? undefined : { rawValue: text, raw: quote + text + quote }
}

function writeTemplate(element: t.TemplateElement, text: string): void {
  element.value = { cooked: text, raw: text.replace(TEMPLATE_SYNTAX, '\\$&') }
}
