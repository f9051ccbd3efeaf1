// Where a file names a module.
import type { NodePath, types as t } from '@babel/core'

export interface Site {
  /** A string, a template or a concatenation. */
  source: NodePath
  /** `mock` is a call of Jest or Vitest, whose module need not exist. */
  kind: 'import' | 'require' | 'mock'
  /** Nothing is loaded, or the code is ready for a failure. */
  isOptional: boolean
}

const MOCK_CALLS = new Set([
  'mock',
  'unmock',
  'doMock',
  'doUnmock',
  'dontMock',
  'setMock',
  'deepUnmock',
  'unstable_mockModule',
  'unstable_unmockModule',
  'requireActual',
  'requireMock',
  'importActual',
  'importMock',
  'createMockFromModule',
  'genMockFromModule',
])

/** The object that has those calls, and the module that exports it. */
const RUNNERS = new Map([
  ['jest', '@jest/globals'],
  ['vi', 'vitest'],
  ['vitest', 'vitest'],
])

export function findSites(program: NodePath<t.Program>): Site[] {
  const sites: Site[] = []
  const add = (holder: NodePath, key: string, kind: Site['kind'], isOptional = false): void => {
    const source = holder.get(key) as NodePath | undefined
    if (source?.node) sites.push({ source, kind, isOptional: isOptional || isInTryBlock(source) })
  }
  program.traverse({
    enter(path: NodePath) {
      const { node } = path
      switch (node.type) {
        case 'ImportDeclaration':
          return add(path, 'source', 'import', importsOnlyTypes(node))
        case 'ExportNamedDeclaration':
        case 'ExportAllDeclaration':
          return add(path, 'source', 'import', node.exportKind === 'type')
        case 'ImportExpression':
          return add(path, 'source', 'import')
        case 'TSImportType':
          return add(path, 'source' in node ? 'source' : 'argument', 'import', true)
        case 'TSExternalModuleReference':
          return add(path, 'expression', 'require', (path.parent as t.TSImportEqualsDeclaration).importKind === 'type')
        case 'CallExpression':
        case 'OptionalCallExpression': {
          const call = callKind(path.get('callee') as NodePath)
          if (call) add(path, 'arguments.0', ...call)
        }
      }
    },
  })
  return sites
}

function isInTryBlock(path: NodePath): boolean {
  return path.findParent(parent => parent.key === 'block' && parent.parentPath!.isTryStatement()) !== null
}

function importsOnlyTypes({ importKind, specifiers }: t.ImportDeclaration): boolean {
  const isType = (kind: string | null | undefined): boolean => kind === 'type' || kind === 'typeof'
  if (isType(importKind)) return true
  const types = specifiers.filter(specifier => specifier.type === 'ImportSpecifier' && isType(specifier.importKind))
  return types.length > 0 && types.length === specifiers.length
}

function callKind(callee: NodePath): [kind: Site['kind'], isOptional?: boolean] | undefined {
  if (callee.node.type === 'Import') return ['import']
  if (isRequire(callee)) return ['require']
  const member = memberOf(callee)
  if (!member) return undefined
  const { object, name } = member
  if (name !== 'resolve') return MOCK_CALLS.has(name) && isRunner(object) ? ['mock', true] : undefined
  // With `paths`, `require.resolve` asks on behalf of another folder.
  if ((callee.parent as t.CallExpression).arguments.length > 1) return undefined
  if (isRequire(object)) return ['require', true]
  return object.isMetaProperty() ? ['import', true] : undefined
}

function memberOf(path: NodePath): { object: NodePath; name: string } | undefined {
  const { node } = path
  if (node.type !== 'MemberExpression' && node.type !== 'OptionalMemberExpression') return undefined
  if (node.computed || node.property.type !== 'Identifier') return undefined
  return { object: path.get('object') as NodePath, name: node.property.name }
}

/** The global, or one made for this very file by `createRequire`. */
function isRequire(path: NodePath): boolean {
  if (!path.isIdentifier({ name: 'require' })) return false
  const declaration = path.scope.getBinding('require')?.path
  if (!declaration) return true
  if (!declaration.isVariableDeclarator()) return false
  const { init } = declaration.node
  if (!init) return (declaration.parent as t.VariableDeclaration).declare === true
  const [from] = init.type === 'CallExpression' ? init.arguments : []
  if (from?.type === 'MemberExpression') return from.object.type === 'MetaProperty'
  return from?.type === 'Identifier' && from.name === '__filename'
}

function isRunner(path: NodePath): boolean {
  // Jest's calls can be chained.
  if (path.isCallExpression()) {
    const member = memberOf(path.get('callee'))
    return member !== undefined && isRunner(member.object)
  }
  if (!path.isIdentifier()) return false
  const declaration = path.scope.getBinding(path.node.name)?.path
  if (declaration?.isImportSpecifier()) {
    const { imported } = declaration.node
    return RUNNERS.has(imported.type === 'Identifier' ? imported.name : imported.value)
  }
  if (!declaration?.isVariableDeclarator()) return !declaration && RUNNERS.has(path.node.name)
  const { init } = declaration.node
  const [from] = init?.type === 'CallExpression' ? init.arguments : []
  return from?.type === 'StringLiteral' && from.value === RUNNERS.get(path.node.name)
}
