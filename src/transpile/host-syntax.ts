// Hosts recognize `import.meta.env.X`, globs and computed imports by their shape, which Babel's plugins would change.
// So while the plugins run, each such expression is replaced by a call to a made-up function. Its arguments are the
// user's expressions, such as `code` in import(`./${code}.js`), so those are still compiled and renamed.
import type * as Babel from '@babel/core'
import type { BabelCore } from './toolchain.ts'

type Types = BabelCore['types']
type Node = Babel.types.Node
type Member = Babel.types.MemberExpression | Babel.types.OptionalMemberExpression
type Call = Babel.types.CallExpression | Babel.types.OptionalCallExpression

/** Rebuilds a node from the user's expressions. */
type Rebuild = (parts: Node[]) => Node

const PLACEHOLDER = '__hiddenFromBabel'

/** `import.meta`, `import(` or `require(` with a template, as in import(`./${name}.js`). */
const MAY_HOLD_HOST_SYNTAX = /\bimport\s*[.(/]|\brequire\s*\(\s*`/

const isMember = (node: Node): node is Member =>
  node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression'

const isCall = (node: Node): node is Call => node.type === 'CallExpression' || node.type === 'OptionalCallExpression'

const isImportMeta = (node: Node): boolean => node.type === 'MetaProperty' && node.meta.name === 'import'

/** Hides the host's syntax in the tree, and returns the plugin that restores it after all others. */
export function hideHostSyntax(ast: Babel.types.File, code: string, types: Types): Babel.PluginItem | undefined {
  if (!MAY_HOLD_HOST_SYNTAX.test(code)) return undefined
  const hidden = new Map<string, Rebuild>()
  const assigned = new Set<Node>()
  walk(ast.program, types, node => {
    for (const target of targetsOf(node)) assigned.add(target)
    if (assigned.has(node) || !isHostSyntax(node)) return
    const parts: Node[] = []
    const name = `${PLACEHOLDER}${hidden.size}`
    hidden.set(name, outline({ ...node }, parts))
    overwrite(node, placeholder(name, parts as Babel.types.Expression[], types))
  })

  const restore = (node: Node): void => {
    const [head, ...parts] = itemsOfPlaceholder(node)
    const name = head?.type === 'Identifier' ? head.name : head?.type === 'StringLiteral' && head.value
    const rebuild = name && hidden.get(name)
    if (rebuild) overwrite(node, rebuild(parts as Node[]))
  }
  const plugin: Babel.PluginObj = {
    name: 'unplugin-aliases-restore',
    visitor: {},
    post: file => walk(file.ast.program, types, restore),
  }
  return () => plugin
}

/**
 * The node that replaces an expression. If a part awaits, it is an array: Babel's generators would move a called
 * function into a variable.
 */
function placeholder(name: string, parts: Babel.types.Expression[], types: Types): Node {
  let pauses = false
  for (const part of parts)
    walk(part, types, ({ type }) => void (pauses ||= type === 'AwaitExpression' || type === 'YieldExpression'))
  return pauses
    ? types.arrayExpression([types.stringLiteral(name), ...parts])
    : types.callExpression(types.identifier(name), parts)
}

function itemsOfPlaceholder(node: Node): (Node | null)[] {
  if (node.type === 'CallExpression') return [node.callee, ...node.arguments]
  return node.type === 'ArrayExpression' ? node.elements : []
}

/** A node's children that are assigned to. A call is not allowed there. */
function targetsOf(node: Node): Node[] {
  if (node.type === 'AssignmentExpression' || node.type === 'AssignmentPattern') return [node.left]
  if (node.type === 'ForInStatement' || node.type === 'ForOfStatement') return [node.left]
  if (node.type === 'UpdateExpression' || node.type === 'RestElement') return [node.argument]
  if (node.type === 'UnaryExpression' && node.operator === 'delete') return [node.argument]
  if (node.type === 'ArrayPattern') return node.elements.filter(element => element !== null)
  if (node.type === 'ObjectPattern') return node.properties.map(entry => ('value' in entry ? entry.value : entry))
  return []
}

function isHostSyntax(node: Node): boolean {
  if (node.type === 'ImportExpression') return true
  if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return startsAtImportMeta(node)
  const { callee, arguments: given } = node
  // Plugins rewrite a spread, so the shape could not be kept.
  if (given.some(argument => argument.type === 'SpreadElement')) return false
  const name = callee.type === 'Identifier' ? callee.name : undefined
  if (name === 'require') return given[0]?.type === 'TemplateLiteral'
  if (name === 'URL') return given.length === 2 && startsAtImportMeta(given[1])
  return callee.type === 'Import' || (isCall(node) && startsAtImportMeta(callee))
}

/**
 * Whether an expression starts at `import.meta`. Hosts read two names deep, as in `import.meta.hot.accept`. An optional
 * chain cannot be split.
 */
function startsAtImportMeta(node: Node, namesLeft = 2): boolean {
  if (node.type === 'OptionalMemberExpression') return startsAtImportMeta(node.object, namesLeft)
  if (node.type === 'OptionalCallExpression') return startsAtImportMeta(node.callee, namesLeft)
  if (node.type === 'MemberExpression') return namesLeft > 0 && startsAtImportMeta(node.object, namesLeft - 1)
  return isImportMeta(node)
}

/** Adds the user's expressions inside a host's expression to `parts`, and returns the function that rebuilds it. */
function outline(node: Node, parts: Node[]): Rebuild {
  const keep = (child: Node): Rebuild => outline(child, parts)
  const argument = (child: Node): Rebuild => {
    if (isText(child) || isHostSyntax(child)) return keep(child)
    const index = parts.push(child) - 1
    return compiled => compiled[index]
  }
  const children: Record<string, Rebuild | Rebuild[]> = {}
  if (isMember(node)) {
    children.object = keep(node.object)
    if (node.computed) children.property = argument(node.property)
  } else if (isCall(node) || node.type === 'NewExpression') {
    children.callee = keep(node.callee)
    children.arguments = node.arguments.map(argument)
  } else if (node.type === 'ImportExpression') {
    children.source = argument(node.source)
    if (node.options) children.options = argument(node.options)
  } else if (node.type === 'TemplateLiteral') {
    children.expressions = node.expressions.map(argument)
  } else if (node.type === 'BinaryExpression') {
    children.left = argument(node.left)
    children.right = argument(node.right)
  }
  return compiled => {
    const rebuilt = Object.entries(children).map(([key, child]) => [
      key,
      Array.isArray(child) ? child.map(rebuild => rebuild(compiled)) : child(compiled),
    ])
    return { ...node, ...Object.fromEntries(rebuilt) } as Node
  }
}

const isText = (node: Node): boolean =>
  node.type === 'StringLiteral' ||
  node.type === 'TemplateLiteral' ||
  (node.type === 'BinaryExpression' && node.operator === '+')

/** Replaces a node in place, so that its parent and its comments need no change. */
function overwrite(node: Node, replacement: Node): void {
  const { loc, leadingComments, trailingComments } = node
  for (const key of Object.keys(node)) delete node[key as 'loc']
  Object.assign(node, replacement, { loc, leadingComments, trailingComments })
}

/**
 * Visits every node. Unlike Babel's `traverseFast`, it reads a node's type after the visit, which may have changed it.
 */
function walk(node: Node, types: Types, visit: (node: Node) => void): void {
  visit(node)
  for (const key of types.VISITOR_KEYS[node.type] ?? []) {
    const children = [node[key as keyof Node]].flat() as unknown as (Node | null)[]
    for (const child of children) if (child) walk(child, types, visit)
  }
}
