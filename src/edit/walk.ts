import type { CallExpression, Node, Program } from 'oxc-parser'
import type { Place } from './require-bindings.ts'
import type { Specifier, SpecifierKind } from './specifier.ts'
import { RequireBindings } from './require-bindings.ts'

const JEST_CALLS = [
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
const JEST_ESM_CALLS = ['unstable_mockModule', 'unstable_unmockModule']
const VITEST_CALLS = ['mock', 'doMock', 'unmock', 'doUnmock', 'importActual', 'importMock']

// `__require` is what TypeScript emits for `import x = require('x')` in an ES module.
const REQUIRE_CALLS = ['require', '__require', 'require.resolve', 'module.require']
const RUNTIME_CALLS = ['__require', 'require.resolve', 'import.meta.resolve']
const PATH_CALLS = ['import.meta.glob', 'import.meta.webpackContext', 'require.context']

/** How a piece of syntax uses the name in it. */
interface Use {
  kind: SpecifierKind
  isRequire?: boolean
  /** A mock that stands for no file. */
  isVirtual?: boolean
}

interface Site extends Use {
  name: Node | null | undefined
  /** The function that is called with the name. */
  callee?: Node
}

const callsOf = (prefix: string, names: string[], use: Use): [string, Use][] => names.map(name => [prefix + name, use])

const CALLS = new Map<string, Use>([
  ...callsOf('', REQUIRE_CALLS, { kind: 'require', isRequire: true }),
  ...callsOf('', ['import.meta.resolve'], { kind: 'dynamic' }),
  ...callsOf('', PATH_CALLS, { kind: 'path' }),
  ...callsOf('jest.', JEST_CALLS, { kind: 'mock', isRequire: true }),
  ...callsOf('jest.', JEST_ESM_CALLS, { kind: 'mock' }),
  ...callsOf('vi.', VITEST_CALLS, { kind: 'mock' }),
])

/** Types of node such as `ImportDeclaration` and `ExportAllDeclaration`. */
const MODULE_SYNTAX = /^(?:Import|Export|TSExportAssignment)/

/** Every way to name a module has one of these words, so code without any need not be walked. */
const MAY_NAME_MODULE = /import|from|require|module|jest|\bvi\b/

/** The specifiers of one parsed script. `childKeys` names the children of each type of node. */
export function inProgram(
  program: Program,
  code: string,
  isModuleByName: boolean,
  childKeys: Record<string, string[]>,
): Specifier[] {
  const isModule = isModuleByName || program.body.some(isModuleSyntax)
  const statements = new Set<Node>(isModule ? [] : program.body)
  const isAmbient = (node: Node): boolean => statements.has(node)
  const bindings = new RequireBindings()
  const sites: [Site, Place][] = []
  walk(program, code, childKeys, place => {
    bindings.note(place)
    for (const site of sitesOf(place.node, isAmbient)) sites.push([site, place])
  })

  return sites.flatMap(([site, place]) => {
    const name = site.name && nameIn(site.name, code)
    if (!name?.text) return []
    const { text, start, end, isWhole } = name
    const takenBy = site.callee && takerOf(site.callee, place, bindings)
    return {
      text,
      start,
      end,
      kind: isWhole || site.kind === 'path' ? site.kind : 'prefix',
      isPrefix: !isWhole,
      isRequire: site.isRequire ?? false,
      isOptional: site.isVirtual || place.isGuarded,
      ...(takenBy && { takenBy }),
    }
  })
}

/** Parents come before their children. A list and not recursion, since generated code can nest deeper than the stack. */
function walk(
  program: Program,
  code: string,
  childKeys: Record<string, string[]>,
  visit: (place: Place) => void,
): void {
  const mayNameModule = (start: number | undefined, end: number): boolean =>
    MAY_NAME_MODULE.test(code.slice(start, end))
  const top: Place = { node: program, isGuarded: false }
  // A statement is taken from the end of the one before, since decorators may stand outside its span.
  const pending = program.body
    .filter((node, index) => mayNameModule(program.body[index - 1]?.end, node.end))
    .map(node => placeIn(top, node))
  while (pending.length) {
    const place = pending.pop()!
    const { node } = place
    if (node.type === 'BlockStatement' && !mayNameModule(node.start, node.end)) continue
    visit(place)
    if (node.type === 'ImportDeclaration') continue
    for (const key of childKeys[node.type] ?? []) {
      const child = (node as unknown as Record<string, Node | (Node | null)[] | null>)[key]
      if (!Array.isArray(child)) {
        if (child) pending.push(placeIn(place, child))
        continue
      }
      for (const item of child) if (item) pending.push(placeIn(place, item))
    }
  }
}

function placeIn(parent: Place, node: Node): Place {
  const outer = parent.node
  const isTried = outer.type === 'TryStatement' && outer.handler !== null && outer.block === node
  const isCaught = outer.type === 'CallExpression' && outer.callee === node && isCaughtImport(outer)
  return { node, parent, isGuarded: parent.isGuarded || isTried || isCaught }
}

function takerOf(callee: Node, place: Place, bindings: RequireBindings): Specifier['takenBy'] {
  const name = calleeOf(callee)
  const owner = callee.type === 'MemberExpression' ? callee.object : callee
  if (isOwnRequire(owner)) return 'runtime'
  const binding = calleeOf(owner) === 'require' ? bindings.at(place) : undefined
  return binding ?? (RUNTIME_CALLS.includes(name) ? 'runtime' : undefined)
}

function isModuleSyntax(node: Node): boolean {
  if (node.type === 'TSImportEqualsDeclaration') return node.moduleReference.type === 'TSExternalModuleReference'
  return MODULE_SYNTAX.test(node.type)
}

const NO_SITES: Site[] = []

/** The places in one node that may hold a module's name. */
function sitesOf(node: Node, isAmbient: (node: Node) => boolean): Site[] {
  switch (node.type) {
    case 'ImportDeclaration':
      return [{ name: node.source, kind: node.importKind === 'type' ? 'type' : 'import' }]
    case 'ExportAllDeclaration':
    case 'ExportNamedDeclaration':
      return [{ name: node.source, kind: node.exportKind === 'type' ? 'type' : 'import' }]
    case 'ImportExpression':
      return [{ name: node.source, kind: 'dynamic' }]
    case 'TSImportType':
      return [{ name: node.source, kind: 'type' }]
    case 'TSImportEqualsDeclaration': {
      const { moduleReference, importKind } = node
      if (moduleReference.type !== 'TSExternalModuleReference') return NO_SITES
      return [{ name: moduleReference.expression, kind: importKind === 'type' ? 'type' : 'require', isRequire: true }]
    }
    case 'TSModuleDeclaration':
      return [{ name: node.id, kind: isAmbient(node) ? 'ambient' : 'augmentation' }]
    case 'NewExpression': {
      const [name, base] = node.arguments
      const isOwnUrl = calleeOf(node.callee) === 'URL' && base && calleeOf(base) === 'import.meta.url'
      return isOwnUrl ? [{ name, kind: 'path' }] : NO_SITES
    }
    case 'CallExpression': {
      const use = CALLS.get(calleeOf(node.callee))
      if (!use) return NO_SITES
      const [first] = node.arguments
      const names = first?.type === 'ArrayExpression' && use.kind === 'path' ? first.elements : [first]
      return names.map(name => ({ ...use, name, callee: node.callee, isVirtual: isVirtualMock(node) }))
    }
    default:
      return NO_SITES
  }
}

function nameIn(node: Node, code: string): { text: string; start: number; end: number; isWhole: boolean } | undefined {
  if (node.type === 'Literal') {
    if (typeof node.value !== 'string') return undefined
    return { text: node.value, start: node.start + 1, end: node.end - 1, isWhole: true }
  }
  if (node.type === 'TemplateLiteral') {
    const { raw, cooked } = node.quasis[0].value
    const start = node.start + 1
    if (!code.startsWith(raw, start)) return undefined
    return { text: cooked ?? raw, start, end: start + raw.length, isWhole: !node.expressions.length }
  }
  let first: Node = node
  while (first.type === 'BinaryExpression' && first.operator === '+') first = first.left
  const name = first === node ? undefined : nameIn(first, code)
  return name && { ...name, isWhole: false }
}

/** Such as `require.resolve`. A chain like `jest.mock('a').mock` counts as `jest.mock`. */
function calleeOf(callee: Node): string {
  if (callee.type === 'Identifier') return callee.name
  if (isOwnRequire(callee)) return 'require'
  if (callee.type !== 'MemberExpression' || callee.computed || callee.property.type !== 'Identifier') return ''
  let owner: Node = callee.object
  if (owner.type === 'MetaProperty') return `${owner.meta.name}.${owner.property.name}.${callee.property.name}`
  if (owner.type === 'Identifier' || isOwnRequire(owner)) return `${calleeOf(owner)}.${callee.property.name}`
  while (owner.type === 'CallExpression' && owner.callee.type === 'MemberExpression') owner = owner.callee.object
  return owner.type === 'Identifier' && owner.name === 'jest' ? `jest.${callee.property.name}` : ''
}

/** `createRequire(import.meta.url)`. With another argument it resolves from another file. */
function isOwnRequire(node: Node): boolean {
  return (
    node.type === 'CallExpression' &&
    node.callee.type === 'Identifier' &&
    node.callee.name === 'createRequire' &&
    node.arguments.length === 1 &&
    calleeOf(node.arguments[0]) === 'import.meta.url'
  )
}

const isCaughtImport = ({ callee }: CallExpression): boolean =>
  callee.type === 'MemberExpression' &&
  callee.object.type === 'ImportExpression' &&
  callee.property.type === 'Identifier' &&
  callee.property.name === 'catch'

function isVirtualMock({ arguments: [, , options] }: CallExpression): boolean {
  return (
    options?.type === 'ObjectExpression' &&
    options.properties.some(
      property => property.type === 'Property' && property.key.type === 'Identifier' && property.key.name === 'virtual',
    )
  )
}
