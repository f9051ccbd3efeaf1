// What `require`, `jest` and `vi` mean at a place in a script. A file may declare something else under those names.
import type { Node, Visit } from './tree.ts'
import { memo } from '../common/memo.ts'
import { dottedName, fixedTextOf, isCall } from './tree.ts'

/**
 * `require` is the global one, which a bundler follows. `runtime-require` resolves from the same file, but only at run time.
 * `jest` and `vi` are the objects of the test runners. `other` is anything else.
 */
export type Meaning = 'require' | 'runtime-require' | 'jest' | 'vi' | 'other'

const GLOBALS = new Map<string, Meaning>([
  ['require', 'require'],
  ['jest', 'jest'],
  ['vi', 'vi'],
  ['vitest', 'vi'],
])
const RUNNER_MODULES = ['@jest/globals', 'vitest']

/** Types of node that a `var` cannot leave, such as `Program`, `FunctionExpression` and Babel's `ClassMethod`. */
const FUNCTION_SCOPE = /^(?:Program|StaticBlock|TSModuleBlock|(?:Arrow)?Function(?:Declaration|Expression)|\w+Method)$/
/** Types of node that a `let` cannot leave, such as `BlockStatement`. */
const BLOCK_SCOPE = /^(?:Program|StaticBlock|TSModuleBlock|(?:Block|Switch|For|ForIn|ForOf)Statement)$/

export class Bindings {
  /** The declared names that matter here, by the node that is their scope. */
  private readonly scopes = new Map<Node, Map<string, Meaning>>()

  /** Call this for each node, before any call of `meaningOf`. */
  note(visit: Visit): void {
    const { node } = visit
    // `declare const require` only describes the global one.
    if ('declare' in node && node.declare) return
    switch (node.type) {
      case 'VariableDeclaration':
        for (const { id, init } of node.declarations) {
          for (const name of globalsHiddenBy(id))
            this.bind(
              scopeAbove(visit, node.kind === 'var' ? FUNCTION_SCOPE : BLOCK_SCOPE),
              name,
              meaningOfVariable(name, init),
            )
        }
        return
      case 'ImportDeclaration':
        for (const specifier of node.specifiers) {
          const runner = runnerImportedBy(specifier)
          const { name } = specifier.local
          if (runner || GLOBALS.has(name)) this.bind(scopeAbove(visit, BLOCK_SCOPE), name, runner ?? 'other')
        }
        return
      case 'CatchClause':
        return this.hide(node, node.param)
      case 'FunctionDeclaration':
        this.hide(scopeAbove(visit, BLOCK_SCOPE), node.id)
        return this.noteParameters(node, node.params)
      case 'FunctionExpression':
        this.hide(node, node.id)
        return this.noteParameters(node, node.params)
      case 'ArrowFunctionExpression':
      case 'ObjectMethod':
      case 'ClassMethod':
      case 'ClassPrivateMethod':
        return this.noteParameters(node, node.params)
    }
  }

  meaningOf(name: string, visit: Visit): Meaning {
    for (let outer = visit.parent; outer && this.scopes.size; outer = outer.parent) {
      const meaning = this.scopes.get(outer.node)?.get(name)
      if (meaning) return meaning
    }
    return GLOBALS.get(name) ?? 'other'
  }

  private noteParameters(scope: Node, parameters: Node[]): void {
    for (const parameter of parameters) this.hide(scope, parameter)
    // TypeScript's UMD output passes the module's own `require` to `function (require, exports)`.
    const isModuleWrapper =
      parameters.length > 1 && dottedName(parameters[0]) === 'require' && dottedName(parameters[1]) === 'exports'
    if (isModuleWrapper) this.bind(scope, 'require', 'runtime-require')
  }

  private hide(scope: Node, pattern: Node | null | undefined): void {
    for (const name of globalsHiddenBy(pattern)) this.bind(scope, name, 'other')
  }

  private bind(scope: Node, name: string, meaning: Meaning): void {
    memo(this.scopes, scope, () => new Map<string, Meaning>()).set(name, meaning)
  }
}

/** Whether a statement imports a test runner's object under another name, as `import { jest as j }` does. */
export function renamesRunner(statement: Node): boolean {
  if (statement.type !== 'ImportDeclaration') return false
  return statement.specifiers.some(specifier => runnerImportedBy(specifier) && !GLOBALS.has(specifier.local.name))
}

/** Whether a call creates a `require` for its own file, as `createRequire(import.meta.url)` does. */
export const makesOwnRequire = (node: Node | null | undefined): boolean =>
  isCall(node) && namesOwnFile(node.arguments[0])

/** `import.meta.url`, `__filename`, or either of them passed through a function such as `fileURLToPath`. */
function namesOwnFile(node: Node | undefined): boolean {
  const inner = isCall(node) && node.arguments.length === 1 ? node.arguments[0] : node
  return inner !== undefined && ['import.meta.url', 'import.meta.filename', '__filename'].includes(dottedName(inner))
}

function scopeAbove(visit: Visit, scopeType: RegExp): Node {
  let outer = visit.parent!
  while (!scopeType.test(outer.node.type)) outer = outer.parent!
  return outer.node
}

function runnerImportedBy(specifier: Node): Meaning | undefined {
  const meaning = specifier.type === 'ImportSpecifier' ? GLOBALS.get(dottedName(specifier.imported)) : undefined
  return meaning === 'require' ? undefined : meaning
}

function meaningOfVariable(name: string, initial: Node | null | undefined): Meaning {
  if (name === 'require') return makesOwnRequire(initial) ? 'runtime-require' : 'other'
  return initial && comesFromRunner(initial) ? GLOBALS.get(name)! : 'other'
}

/** `require('@jest/globals')`, `await import('vitest')`, `import.meta.jest` */
function comesFromRunner(node: Node): boolean {
  if (node.type === 'AwaitExpression') return comesFromRunner(node.argument)
  if (dottedName(node).startsWith('import.meta')) return true
  const module = node.type === 'ImportExpression' ? node.source : isCall(node) && node.arguments[0]
  return Boolean(module && RUNNER_MODULES.includes(fixedTextOf(module)?.text ?? ''))
}

/** The names that a pattern declares, among those that matter here. */
function globalsHiddenBy(pattern: Node | null | undefined): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return GLOBALS.has(pattern.name) ? [pattern.name] : []
    case 'ObjectPattern':
      return pattern.properties.flatMap(globalsHiddenBy)
    case 'ArrayPattern':
      return pattern.elements.flatMap(globalsHiddenBy)
    case 'Property':
    case 'ObjectProperty':
      return globalsHiddenBy(pattern.value)
    case 'AssignmentPattern':
      return globalsHiddenBy(pattern.left)
    case 'RestElement':
      return globalsHiddenBy(pattern.argument)
    case 'TSParameterProperty':
      return globalsHiddenBy(pattern.parameter)
    default:
      return []
  }
}
