// Finds the imports of a component that its types depend on.
import type { Node } from './tree.ts'
import { scriptBlocks } from './blocks.ts'
import { childKeys, parse } from './parse.ts'
import { walk } from './tree.ts'

/** Nodes that name a type or a value inside a type, as in `a: Props`, `extends Props` and `typeof props`. */
const REFERENCES = ['TSTypeReference', 'TSInterfaceHeritage', 'TSTypeQuery']

/** The specifiers of the imports that bring a name which a type uses. The component must have no syntax error. */
export function importsUsedAsTypes(code: string, file: string): Set<string> {
  const used = new Set<string>()
  const specifiers = new Map<string, string>()
  for (const { start, end, language } of scriptBlocks(code, file)) {
    const { program } = parse(code.slice(start, end), language, start)
    walk(program, program.body, childKeys(), ({ node, parent }) => {
      if (node.type === 'ImportDeclaration') {
        for (const { local } of node.specifiers) specifiers.set(local.name, node.source.value)
      }
      if (REFERENCES.includes(parent!.node.type)) used.add(firstName(node))
      return true
    })
  }
  return new Set([...used].flatMap(name => specifiers.get(name) ?? []))
}

/** The `kit` of `kit.shapes.Props`. */
function firstName(node: Node): string {
  if (node.type === 'TSQualifiedName') return firstName(node.left)
  if (node.type === 'MemberExpression') return firstName(node.object)
  return node.type === 'Identifier' ? node.name : ''
}
