// Finds the declaration that a name in a config refers to.
import type { Node } from 'oxc-parser'
import type { Script } from './script.ts'
import { memo } from '../../../common/memo.ts'
import { isFunction, nameOf, withoutTypes } from './script.ts'

export interface Binding {
  /** The identifier that declares the name. */
  id: Node
  references: Node[]
}

/** An export of a module. The default export and the module itself are both `default`. */
export interface Imported {
  module: string
  name: string
}

interface Bindings {
  all: Binding[]
  byReference: Map<Node, Binding>
}

const cache = new WeakMap<Script, Bindings>()

export const bindingsOf = (script: Script): Binding[] => analysed(script).all

export const bindingOf = (script: Script, node: Node): Binding | undefined => analysed(script).byReference.get(node)

const analysed = (script: Script): Bindings => memo(cache, script, () => analyse(script))

function analyse(script: Script): Bindings {
  const scopes = new Map<Node, Map<string, Binding>>()
  const bindings: Bindings = { all: [], byReference: new Map() }
  const references: Extract<Node, { type: 'Identifier' }>[] = []
  for (const node of script.nodes) {
    if (node.type !== 'Identifier' || isPropertyName(script, node)) continue
    const scope = scopeDeclaredIn(script, node)
    const names = scope && memo(scopes, scope, () => new Map())
    if (names && !names.has(node.name)) {
      const binding = { id: node, references: [] }
      names.set(node.name, binding)
      bindings.all.push(binding)
    } else references.push(node)
  }
  for (const node of references) {
    const binding = [...script.ancestorsOf(node)].map(scope => scopes.get(scope)?.get(node.name)).find(Boolean)
    if (!binding) continue
    binding.references.push(node)
    bindings.byReference.set(node, binding)
  }
  return bindings
}

function isPropertyName(script: Script, node: Node): boolean {
  const parent = script.parentOf(node)
  if (!parent) return false
  if (parent.type === 'MemberExpression') return parent.property === node && !parent.computed
  if (parent.type === 'ImportSpecifier') return parent.local !== node
  if (parent.type === 'ExportSpecifier') return parent.local !== node
  return 'key' in parent && parent.key === node && !('computed' in parent && parent.computed)
}

const isBlock = (node: Node): boolean =>
  node.type === 'Program' || node.type === 'BlockStatement' || node.type.startsWith('For') || isFunction(node)

/** The scope in which an identifier declares its name. Undefined if it is only a reference. */
function scopeDeclaredIn(script: Script, node: Node): Node | undefined {
  const parent = script.parentOf(node)
  const around = (): Node[] => [...script.ancestorsOf(parent!)]
  switch (parent?.type) {
    case 'ImportSpecifier':
    case 'ImportDefaultSpecifier':
    case 'ImportNamespaceSpecifier':
      return script.root
    case 'VariableDeclarator': {
      if (parent.id !== node) return undefined
      const [declaration, ...outer] = around()
      const isHoisted = declaration.type === 'VariableDeclaration' && declaration.kind === 'var'
      return outer.find(isHoisted ? isFunction : isBlock) ?? script.root
    }
    case 'ClassDeclaration':
      return parent.id === node ? around().find(isBlock) : undefined
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      if (parent.body === node) return undefined
      return parent.type === 'FunctionDeclaration' && parent.id === node ? around().find(isBlock) : parent
    case 'CatchClause':
      return parent
    case 'AssignmentPattern':
      return parent.left === node ? scopeDeclaredIn(script, parent) : undefined
    case 'Property':
      return parent.value === node && around()[0].type === 'ObjectPattern' ? scopeDeclaredIn(script, parent) : undefined
    case 'ObjectPattern':
    case 'ArrayPattern':
    case 'RestElement':
      return scopeDeclaredIn(script, parent)
  }
}

/** Whether the name, or a property reached through it, is assigned to or deleted here. */
export function isWritten(script: Script, node: Node): boolean {
  const parent = script.parentOf(node)
  if (parent?.type === 'MemberExpression') return parent.object === node && isWritten(script, parent)
  if (parent?.type === 'AssignmentExpression') return parent.left === node
  return parent?.type === 'UpdateExpression' || (parent?.type === 'UnaryExpression' && parent.operator === 'delete')
}

/** A variable's initial value, unless it is assigned again later. */
export function initialValueOf(script: Script, node: Node): Node | undefined {
  const binding = bindingOf(script, node)
  if (!binding) return undefined
  const isReassigned = binding.references.some(reference => {
    const parent = script.parentOf(reference)!
    if (parent.type === 'VariableDeclarator') return parent.id === reference
    return parent.type !== 'MemberExpression' && isWritten(script, reference)
  })
  if (isReassigned) return undefined
  const declaration = script.parentOf(binding.id)!
  if (declaration.type === 'FunctionDeclaration' && declaration.id === binding.id) return declaration
  return (declaration.type === 'VariableDeclarator' && declaration.init) || undefined
}

/** The module in `require('x')`. */
export function requiredBy(node: Node): string | undefined {
  if (node.type !== 'CallExpression' || node.callee.type !== 'Identifier' || node.callee.name !== 'require') return
  const [name] = node.arguments
  return name?.type === 'Literal' && typeof name.value === 'string' ? name.value : undefined
}

/** The export that an expression stands for, whether it came by `import` or by `require`. */
export function importedAs(script: Script, expression: Node, depth = 0): Imported | undefined {
  const node = withoutTypes(expression)
  const named = (module: string, name: string): Imported => ({ module: module.replace(/^node:/, ''), name })
  const memberOf = (object: Node, name: string | undefined): Imported | undefined => {
    const whole = importedAs(script, object, depth + 1)
    if (!whole || name === undefined) return undefined
    return named(whole.module, whole.name === 'default' ? name : `${whole.name}.${name}`)
  }
  const required = requiredBy(node)
  if (required !== undefined) return named(required, 'default')
  if (node.type === 'MemberExpression') return memberOf(node.object, nameOf(node.property, node.computed))
  const binding = bindingOf(script, node)
  // A chain this long is a cycle.
  if (!binding || depth > 20) return undefined
  const [parent, outer, declarator] = script.ancestorsOf(binding.id)
  if (outer?.type === 'ImportDeclaration')
    return named(outer.source.value, parent.type === 'ImportSpecifier' ? nameOf(parent.imported, false)! : 'default')
  if (parent.type === 'Property' && declarator.type === 'VariableDeclarator' && declarator.init)
    return memberOf(declarator.init, nameOf(parent.key, parent.computed))
  const value = initialValueOf(script, node)
  return value && importedAs(script, value, depth + 1)
}
