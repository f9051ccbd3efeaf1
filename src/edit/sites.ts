// The one finder: every place in a syntax tree that names a module.
import type { Specifier } from './specifier.ts'
import type { Call, ChildKeys, Node, Program, Visit } from './tree.ts'
import { Bindings, makesOwnRequire, renamesRunner } from './bindings.ts'
import { dottedName, endOf, fixedTextOf, isCall, memberOf, startOf, walk } from './tree.ts'

/** A module's name in the tree, and how it is used. */
export interface Site extends Omit<Specifier, 'start' | 'end'> {
  /** The string or the template that holds `text`. */
  literal: Node
  /** The statement or the call that uses the name. */
  user: Node
}

export interface Script {
  program: Program
  childKeys: ChildKeys
  /** Whether the file is a module by its name alone, as `a.mts` is. */
  isModuleByName?: boolean
  /** The text that the tree was parsed from, if the tree is unchanged. Parts that cannot name a module are then skipped. */
  code?: string
}

/** How a piece of syntax uses an expression that may be a module's name. */
interface Use extends Pick<Specifier, 'kind' | 'takenBy'> {
  name: Node | null | undefined
  isRequire?: boolean
  /** The variable on which the use depends, such as `require` or `jest`. */
  variable?: string
  /** Whether this is a mock that has no file. */
  isVirtual?: boolean
}

const CALLS = new Map<string, Omit<Use, 'name'>>([
  ['require', { kind: 'require', isRequire: true, variable: 'require' }],
  ['require.resolve', { kind: 'require', isRequire: true, variable: 'require', takenBy: 'runtime' }],
  ['require.context', { kind: 'path', variable: 'require' }],
  ['module.require', { kind: 'require', isRequire: true }],
  // TypeScript emits this for `import x = require('x')` in an ES module.
  ['__require', { kind: 'require', isRequire: true, takenBy: 'runtime' }],
  ['import.meta.resolve', { kind: 'dynamic', takenBy: 'runtime' }],
  ['import.meta.glob', { kind: 'path' }],
  ['import.meta.webpackContext', { kind: 'path' }],
])

/** The methods of `jest` and `vi` that take a module's name, and resolve it as an `import` does. */
const IMPORT_MOCKS = ['unstable_mockModule', 'unstable_unmockModule', 'importActual', 'importMock', 'doUnmock']
/** The other such methods. Jest resolves their name as a `require` does. */
const OTHER_MOCKS = [
  'mock',
  'doMock',
  'unmock',
  'dontMock',
  'deepUnmock',
  'setMock',
  'requireActual',
  'requireMock',
  'createMockFromModule',
  'genMockFromModule',
]

/** Types of node such as `ImportDeclaration` and `ExportAllDeclaration`. */
const MODULE_SYNTAX = /^(?:Import|Export|TSExportAssignment)/
/** Every way to name a module has one of these words. */
const MAY_NAME_MODULE = /import|from|require|module|jest|\bvi(?:test)?\b/

const NO_USES: Use[] = []

/** Finds the sites in the order written. A local function named `require`, `jest` or `vi` names no module. */
export function findSites({ program, childKeys, isModuleByName, code }: Script): Site[] {
  const body: Node[] = program.body
  const isModule = isModuleByName || body.some(isModuleSyntax)
  const maySkip = code !== undefined && !body.some(renamesRunner)
  const mayNameModule = (start: number, node: Node): boolean =>
    !maySkip || MAY_NAME_MODULE.test(code.slice(start, endOf(node)))
  // A statement's text starts at the end of the one before, since decorators may be outside its span.
  const statements = body.filter((node, index) => mayNameModule(index && endOf(body[index - 1]), node))

  const bindings = new Bindings()
  const uses: [Use, Visit][] = []
  walk(program, statements, childKeys, visit => {
    const { node, parent } = visit
    if (node.type === 'BlockStatement' && !mayNameModule(startOf(node), node)) return false
    bindings.note(visit)
    for (const use of usesIn(node, !isModule && parent!.node === program)) uses.push([use, visit])
    return node.type !== 'ImportDeclaration'
  })
  const guarded = new Map<Visit, boolean>()
  const sites = uses.flatMap(([use, visit]) => siteOf(use, visit, bindings, guarded) ?? [])
  return sites.sort((a, b) => startOf(a.literal) - startOf(b.literal))
}

function siteOf(use: Use, visit: Visit, bindings: Bindings, guarded: Map<Visit, boolean>): Site | undefined {
  const fixed = use.name && fixedTextOf(use.name)
  if (!fixed?.text) return undefined
  const meaning = use.variable === undefined ? undefined : bindings.meaningOf(use.variable, visit)
  const isRunner = meaning === 'jest' || meaning === 'vi'
  if (meaning === 'other' || isRunner !== (use.kind === 'mock')) return undefined
  const takenBy = meaning === 'runtime-require' ? 'runtime' : use.takenBy
  return {
    text: fixed.text,
    ...(fixed.ending && { ending: fixed.ending }),
    literal: fixed.literal,
    user: visit.node,
    kind: fixed.isWhole || use.kind === 'path' ? use.kind : 'prefix',
    isPrefix: !fixed.isWhole,
    isRequire: Boolean(use.isRequire) && meaning !== 'vi',
    isOptional: use.isVirtual || isGuarded(visit, guarded),
    ...(takenBy && { takenBy }),
  }
}

function isModuleSyntax(node: Node): boolean {
  if (node.type === 'TSImportEqualsDeclaration') return node.moduleReference.type === 'TSExternalModuleReference'
  return MODULE_SYNTAX.test(node.type)
}

/** The uses in one node. `isTopOfScript` says that the node is a top-level statement of a file that is not a module. */
function usesIn(node: Node, isTopOfScript: boolean): Use[] {
  switch (node.type) {
    case 'ImportDeclaration':
      return [{ name: node.source, kind: node.importKind && node.importKind !== 'value' ? 'type' : 'import' }]
    case 'ExportAllDeclaration':
    case 'ExportNamedDeclaration':
      return [{ name: node.source, kind: node.exportKind === 'type' ? 'type' : 'import' }]
    case 'ImportExpression':
      return [{ name: node.source, kind: 'dynamic' }]
    case 'TSImportType':
      // Babel 7 calls it `argument`.
      return [{ name: 'source' in node ? node.source : node.argument, kind: 'type' }]
    case 'TSImportEqualsDeclaration': {
      const { moduleReference, importKind } = node
      if (moduleReference.type !== 'TSExternalModuleReference') return NO_USES
      return [{ name: moduleReference.expression, kind: importKind === 'type' ? 'type' : 'require', isRequire: true }]
    }
    case 'TSModuleDeclaration':
      return [{ name: node.id, kind: isTopOfScript ? 'ambient' : 'augmentation' }]
    case 'NewExpression': {
      const [name, base] = node.arguments
      const isOwnUrl = dottedName(node.callee) === 'URL' && base && dottedName(base) === 'import.meta.url'
      return isOwnUrl ? [{ name, kind: 'path' }] : NO_USES
    }
    default:
      return isCall(node) ? usesInCall(node) : NO_USES
  }
}

function usesInCall(call: Call): Use[] {
  const [name, second] = call.arguments
  if (isDynamicImport(call)) return [{ name, kind: 'dynamic' }]
  const member = memberOf(call.callee)
  if (member && (IMPORT_MOCKS.includes(member.name) || OTHER_MOCKS.includes(member.name))) {
    const isRequire = OTHER_MOCKS.includes(member.name)
    return [{ name, kind: 'mock', isRequire, variable: startOfChain(member.object), isVirtual: isVirtualMock(call) }]
  }
  // With a second argument, `resolve` starts from another folder.
  if (member?.name === 'resolve' && second) return NO_USES
  const called = member?.name === 'resolve' ? member.object : call.callee
  if (isCall(called) && dottedName(called.callee) === 'createRequire' && makesOwnRequire(called)) {
    return [{ name, kind: 'require', isRequire: true, takenBy: 'runtime' }]
  }
  const use = CALLS.get(dottedName(call.callee))
  if (!use) return NO_USES
  const names: (Node | null)[] = name?.type === 'ArrayExpression' && use.kind === 'path' ? name.elements : [name]
  return names.map(one => ({ ...use, name: one }))
}

/** Whether a node is `import()`. Babel 7 parses that as a call. */
const isDynamicImport = (node: Node): boolean =>
  node.type === 'ImportExpression' || (isCall(node) && node.callee.type === 'Import')

/** The `jest` of `jest.mock('a').mock('b')`. */
function startOfChain(object: Node): string {
  let start: Node | undefined = object
  while (isCall(start)) start = memberOf(start.callee)?.object
  return start?.type === 'Identifier' ? start.name : ''
}

function isVirtualMock({ arguments: [, , options] }: Call): boolean {
  const properties: Node[] = options?.type === 'ObjectExpression' ? options.properties : []
  return properties.some(property => 'key' in property && dottedName(property.key) === 'virtual')
}

/**
 * Whether a node is inside a `try` that has a `catch`, or in a chain such as `import().then().catch()`. `known` caches the walks upward.
 */
function isGuarded(start: Visit, known: Map<Visit, boolean>): boolean {
  const unknown: Visit[] = []
  let visit: Visit | undefined = start
  for (; visit && !known.has(visit) && !isCaught(visit); visit = visit.parent) unknown.push(visit)
  const verdict = visit !== undefined && (known.get(visit) ?? true)
  for (const passed of unknown) known.set(passed, verdict)
  return verdict
}

function isCaught({ node, parent }: Visit): boolean {
  const outer = parent?.node
  if (outer?.type === 'TryStatement') return Boolean(outer.handler) && outer.block === node
  if (!isCall(outer) || outer.callee !== node) return false
  const member = memberOf(node)
  const handlesFailure = member?.name === 'catch' || (member?.name === 'then' && outer.arguments.length > 1)
  return handlesFailure && startsAtImport(member.object)
}

/** Whether an expression is `import()`, or a chain of calls on it, such as `import('a').then(use).finally(end)`. */
function startsAtImport(expression: Node): boolean {
  let link: Node | undefined = expression
  while (link && !isDynamicImport(link)) {
    if (link.type === 'ParenthesizedExpression' || link.type === 'ChainExpression') link = link.expression
    else link = isCall(link) ? memberOf(link.callee)?.object : undefined
  }
  return link !== undefined
}
