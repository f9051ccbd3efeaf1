// Finds other code that reads or changes a value. Such a value may differ from its literal.
import type { Node } from 'oxc-parser'
import type { Script } from './script.ts'
import { bindingOf, initialValueOf } from './bindings.ts'
import { isTypeCast, nameOf, withoutTypes } from './script.ts'

/** The properties through which other code uses a value: `config.resolve.alias` is `['resolve', 'alias']`. */
export type Access = readonly string[]

/** Follows a name to its value, and collects every other use of that value on the way. */
export function follow(script: Script, written: Node): { node: Node; accesses: Access[] } {
  const accesses: Access[] = []
  const seen = new Set<Node>()
  let node = withoutTypes(written)
  while (!seen.has(node)) {
    seen.add(node)
    const initial = initialValueOf(script, node)
    if (initial) {
      const { id, references } = bindingOf(script, node)!
      const others = references.filter(reference => reference !== node)
      accesses.push(...others.flatMap(reference => accessesAt(script, reference)))
      if ([...script.ancestorsOf(id)][2]?.type === 'ExportNamedDeclaration') accesses.push([])
    }
    node = withoutTypes(initial ?? filteredArray(script, node) ?? node)
  }
  return { node, accesses }
}

/** The array in `[…].filter(Boolean)`. */
function filteredArray(script: Script, node: Node): Node | undefined {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined
  const { object, property, computed } = node.callee
  const isFilter = nameOf(property, computed) === 'filter' && script.sourceOf(node).endsWith('(Boolean)')
  return isFilter ? object : undefined
}

/**
 * How the code around a reference uses the value. Returning a config does not count: that is how it reaches the tool.
 */
export function accessesAt(script: Script, reference: Node): Access[] {
  const access: string[] = []
  let node = reference
  for (const parent of script.ancestorsOf(reference)) {
    // A computed property could be any property, so its name is empty.
    if (parent.type === 'MemberExpression' && parent.object === node)
      access.push(nameOf(parent.property, parent.computed) ?? '')
    else if (parent.type !== 'ChainExpression' && !isTypeCast(parent))
      return parent.type === 'ReturnStatement' && !access.length ? [] : [access]
    node = parent
  }
  return [access]
}
