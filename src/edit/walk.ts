import type { CallExpression, Node, Program } from 'oxc-parser'
import type { Specifier, SpecifierKind } from './specifier.ts'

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

type Load = readonly [kind: SpecifierKind, isRequire: boolean]

const CALLS = new Map<string, Load>([
  // `__require` is what TypeScript emits for `import x = require('x')` in an ES module.
  ...['require', '__require', 'require.resolve', 'module.require'].map(name => [name, ['require', true]] as const),
  ['import.meta.resolve', ['dynamic', false]],
  ...['import.meta.glob', 'import.meta.webpackContext', 'require.context'].map(
    name => [name, ['path', false]] as const,
  ),
  ...JEST_CALLS.map(name => [`jest.${name}`, ['mock', true]] as const),
  ...[...JEST_ESM_CALLS.map(name => `jest.${name}`), ...VITEST_CALLS.map(name => `vi.${name}`)].map(
    name => [name, ['mock', false]] as const,
  ),
])

const MODULE_SYNTAX = /^(?:Import|Export|TSExportAssignment)/

/** Every way to name a module has one of these words, so code without any need not be walked. */
const TELLTALE = /import|from|require|module|jest|\bvi\b/

/** The specifiers of one parsed script. `childKeys` names the children of each type of node. */
export function inProgram(
  program: Program,
  code: string,
  isModuleByName: boolean,
  childKeys: Record<string, string[]>,
): Specifier[] {
  const found: Specifier[] = []
  const guarded: Node[] = []
  const isModule =
    isModuleByName ||
    program.body.some(
      node =>
        MODULE_SYNTAX.test(node.type) ||
        (node.type === 'TSImportEqualsDeclaration' && node.moduleReference.type === 'TSExternalModuleReference'),
    )

  const add = (node: Node | null | undefined, kind: SpecifierKind, isRequire = false, isVirtual = false): void => {
    const name = node && nameIn(node, code)
    if (!name?.text) return
    const isOptional = isVirtual || guarded.some(block => block.start < name.start && name.end < block.end)
    found.push({
      text: name.text,
      start: name.start,
      end: name.end,
      kind: name.isWhole || kind === 'path' ? kind : 'prefix',
      isPrefix: !name.isWhole,
      isRequire,
      isOptional,
    })
  }

  const visit = (node: Node): void => {
    switch (node.type) {
      case 'ImportDeclaration':
        return add(node.source, node.importKind === 'type' ? 'type' : 'import')
      case 'ExportAllDeclaration':
      case 'ExportNamedDeclaration':
        return add(node.source, node.exportKind === 'type' ? 'type' : 'import')
      case 'ImportExpression':
        return add(node.source, 'dynamic')
      case 'TSImportType':
        return add(node.source, 'type')
      case 'TSImportEqualsDeclaration':
        return add(
          node.moduleReference.type === 'TSExternalModuleReference' ? node.moduleReference.expression : null,
          node.importKind === 'type' ? 'type' : 'require',
          true,
        )
      case 'TSModuleDeclaration':
        return add(node.id, isModule || !program.body.includes(node) ? 'augmentation' : 'ambient')
      case 'TryStatement':
        return void (node.handler && guarded.push(node.block))
      case 'NewExpression':
        return add(
          calleeOf(node.callee) === 'URL' && node.arguments[1] && calleeOf(node.arguments[1]) === 'import.meta.url'
            ? node.arguments[0]
            : null,
          'path',
        )
      case 'CallExpression': {
        if (isCaughtImport(node)) guarded.push(node.callee)
        const load = CALLS.get(calleeOf(node.callee))
        if (!load) return
        const [first] = node.arguments
        for (const name of first?.type === 'ArrayExpression' && load[0] === 'path' ? first.elements : [first])
          add(name, ...load, isVirtualMock(node))
      }
    }
  }

  // A list and not recursion, since generated code can nest deeper than the stack.
  // A statement is taken from the end of the one before, since decorators may stand outside its span.
  const pending: Node[] = program.body.filter((node, index) =>
    TELLTALE.test(code.slice(program.body[index - 1]?.end, node.end)),
  )
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type === 'BlockStatement' && !TELLTALE.test(code.slice(node.start, node.end))) continue
    visit(node)
    for (const key of childKeys[node.type] ?? []) {
      const child = (node as unknown as Record<string, Node | (Node | null)[] | null>)[key]
      if (!Array.isArray(child)) {
        if (child) pending.push(child)
        continue
      }
      for (const item of child) if (item) pending.push(item)
    }
  }
  return found
}

function nameIn(node: Node, code: string): { text: string; start: number; end: number; isWhole: boolean } | undefined {
  if (node.type === 'Literal')
    return typeof node.value === 'string'
      ? { text: node.value, start: node.start + 1, end: node.end - 1, isWhole: true }
      : undefined
  if (node.type === 'TemplateLiteral') {
    const [
      {
        value: { raw, cooked },
      },
    ] = node.quasis
    const start = node.start + 1
    return code.startsWith(raw, start)
      ? { text: cooked ?? raw, start, end: start + raw.length, isWhole: !node.expressions.length }
      : undefined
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
