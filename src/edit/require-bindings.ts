// A call of `require` is the bundler's only where the file declares nothing of that name.
import type { Node } from 'oxc-parser'
import type { Specifier } from './specifier.ts'

/** A node, and the way down to it. */
export interface Place {
  node: Node
  parent?: Place
  /** Inside `try`, or in an `import()` that has a `catch`. */
  isGuarded: boolean
}

type Binding = Specifier['takenBy']

/** Types of node that a `var` cannot leave. */
const FUNCTION_SCOPE = /^(?:Program|StaticBlock|TSModuleBlock|(?:Arrow)?Function(?:Declaration|Expression))$/
/** Types of node that a `let` cannot leave. */
const BLOCK_SCOPE = /^(?:Program|StaticBlock|TSModuleBlock|(?:Block|Switch|For|ForIn|ForOf)Statement)$/

export class RequireBindings {
  /** By the node that is the binding's scope. */
  private readonly scopes = new Map<Node, Binding>()

  /** To be called for each node, before any call of `at`. */
  note(place: Place): void {
    const { node } = place
    // `declare const require` only describes the global one.
    if ('declare' in node && node.declare) return
    switch (node.type) {
      case 'VariableDeclaration': {
        const declarator = node.declarations.find(({ id }) => bindsRequire(id))
        const scope = node.kind === 'var' ? FUNCTION_SCOPE : BLOCK_SCOPE
        if (declarator) this.bindAbove(place, scope, isCreateRequire(declarator.init) ? 'runtime' : 'local')
        return
      }
      case 'ImportDeclaration':
        if (node.specifiers.some(({ local }) => bindsRequire(local))) this.bindAbove(place, BLOCK_SCOPE, 'local')
        return
      case 'CatchClause':
        if (bindsRequire(node.param)) this.scopes.set(node, 'local')
        return
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        if (node.type === 'FunctionDeclaration' && bindsRequire(node.id)) this.bindAbove(place, BLOCK_SCOPE, 'local')
        if (bindsRequire(node.id) || node.params.some(bindsRequire)) this.scopes.set(node, 'local')
    }
  }

  /** What `require` is at this place. Nothing for the global one. */
  at(place: Place): Binding {
    if (!this.scopes.size) return undefined
    for (let outer = place.parent; outer; outer = outer.parent) {
      const binding = this.scopes.get(outer.node)
      if (binding) return binding
    }
  }

  private bindAbove(place: Place, scopeType: RegExp, binding: Binding): void {
    let outer = place.parent!
    while (!scopeType.test(outer.node.type)) outer = outer.parent!
    this.scopes.set(outer.node, binding)
  }
}

function bindsRequire(pattern: Node | null): boolean {
  switch (pattern?.type) {
    case 'Identifier':
      return pattern.name === 'require'
    case 'ObjectPattern':
      return pattern.properties.some(bindsRequire)
    case 'ArrayPattern':
      return pattern.elements.some(bindsRequire)
    case 'Property':
      return bindsRequire(pattern.value)
    case 'AssignmentPattern':
      return bindsRequire(pattern.left)
    case 'RestElement':
      return bindsRequire(pattern.argument)
    case 'TSParameterProperty':
      return bindsRequire(pattern.parameter)
    default:
      return false
  }
}

/** `createRequire(…)` or `module.createRequire(…)` */
function isCreateRequire(node: Node | null): boolean {
  if (node?.type !== 'CallExpression') return false
  const name = node.callee.type === 'MemberExpression' ? node.callee.property : node.callee
  return name.type === 'Identifier' && name.name === 'createRequire'
}
