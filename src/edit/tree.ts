// Syntax trees come from oxc-parser, and in our Babel plugin from Babel. The two differ in the names of a few nodes.
import type { types as Babel } from '@babel/core'
import type * as Oxc from 'oxc-parser'

export type Node = Oxc.Node | Babel.Node
export type Program = Extract<Node, { type: 'Program' }>
export type Call = Extract<Node, { type: 'CallExpression' | 'OptionalCallExpression' }>

/** The properties that hold a node's children, by type of node. */
export type ChildKeys = Record<string, string[]>

/** A node, with a link to its parents. */
export interface Visit {
  node: Node
  parent?: Visit
}

/** The text that a string, a template or a concatenation starts with. */
export interface FixedText {
  text: string
  /** The string or the template that holds the text. */
  literal: Node
  /** Whether the text is the whole name, with nothing computed after it. */
  isWhole: boolean
  /** The text that a computed name ends in. */
  ending?: string
}

export const isCall = (node: Node | null | undefined): node is Call =>
  node?.type === 'CallExpression' || node?.type === 'OptionalCallExpression'

/** The two parts of `a.b` or `a?.b`. */
export function memberOf(node: Node): { object: Node; name: string } | undefined {
  if (node.type !== 'MemberExpression' && node.type !== 'OptionalMemberExpression') return undefined
  return !node.computed && node.property.type === 'Identifier'
    ? { object: node.object, name: node.property.name }
    : undefined
}

/** A short name such as `require`, `require.resolve` or `import.meta.url`. It is empty for any other expression. */
export function dottedName(node: Node): string {
  if (node.type === 'Identifier') return node.name
  if (node.type === 'MetaProperty') return `${node.meta.name}.${node.property.name}`
  const member = memberOf(node)
  const isShort = member?.object.type === 'Identifier' || member?.object.type === 'MetaProperty'
  return isShort ? `${dottedName(member.object)}.${member.name}` : ''
}

export function fixedTextOf(expression: Node): FixedText | undefined {
  let literal = expression.type === 'TSLiteralType' ? (expression.literal as Node) : expression
  const isWhole = literal.type !== 'BinaryExpression'
  while (literal.type === 'BinaryExpression' && literal.operator === '+') literal = literal.left
  const texts = textsOf(literal)
  if (!texts) return undefined
  if (isWhole && texts.length === 1) return { text: texts[0], literal, isWhole }
  const last = expression.type === 'BinaryExpression' ? expression.right : expression
  return { text: texts[0], literal, isWhole: false, ending: textsOf(last)?.at(-1) }
}

/** The text of a string, or the texts around the expressions of a template. */
function textsOf(node: Node): string[] | undefined {
  if (node.type === 'TemplateLiteral') return node.quasis.map(({ value }) => value.cooked ?? value.raw)
  const value = node.type === 'Literal' || node.type === 'StringLiteral' ? node.value : undefined
  return typeof value === 'string' ? [value] : undefined
}

/**
 * Visits these statements and all nodes inside them, parents first. `enter` returns whether to visit a node's children.
 * It does not recurse, since generated code can nest deeper than the stack.
 */
export function walk(
  program: Program,
  statements: Node[],
  childKeys: ChildKeys,
  enter: (visit: Visit) => boolean,
): void {
  const top: Visit = { node: program }
  const pending = statements.map((node): Visit => ({ node, parent: top }))
  while (pending.length) {
    const parent = pending.pop()!
    const goesIn = enter(parent)
    if (!goesIn) continue
    for (const key of childKeys[parent.node.type] ?? []) {
      const child = (parent.node as unknown as Record<string, Node | (Node | null)[] | null>)[key]
      if (Array.isArray(child)) {
        for (const node of child) if (node) pending.push({ node, parent })
      } else if (child) {
        pending.push({ node: child, parent })
      }
    }
  }
}

/** A node's offset in the text. The parsers of linters give only a `range`. Returns 0 for a node that Babel added. */
export const startOf = (node: Node): number => (node as { range?: number[] }).range?.[0] ?? node.start ?? 0
export const endOf = (node: Node): number => (node as { range?: number[] }).range?.[1] ?? node.end ?? 0
