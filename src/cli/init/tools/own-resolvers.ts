// Finds the project's own plugins that resolve imports. Ours must not answer a name before they have seen it.
import type { Node } from 'oxc-parser'
import type { Path } from '../../../common/paths.ts'
import type { Package } from '../package.ts'
import type { Script } from '../syntax/script.ts'
import type { Value } from '../syntax/value.ts'
import { readSource } from '../../../project/sources.ts'
import { importedFile } from '../outcome.ts'
import { importedAs, initialValueOf } from '../syntax/bindings.ts'
import { membersOf } from '../syntax/lists.ts'
import { linkedFile } from '../uses.ts'

export interface OwnResolver {
  /** The member of the list of plugins. */
  member: Node
  /** Its code, with all that it uses from the project. */
  code: string
}

/** The members of a list of plugins that may have a `resolveId`. */
export function findOwnResolvers(owner: Package, list: Value): OwnResolver[] {
  const members = list.isArray ? membersOf(list.node!) : []
  return members
    .map(member => ({ member, code: codeOf(owner, list.document.script, member) }))
    .filter(({ code }) => code.includes('resolveId'))
}

function codeOf(owner: Package, script: Script, member: Node): string {
  const parts = new Set([member])
  const files = new Set<Path>()
  // Both loops also visit what they add.
  for (const { start, end } of parts) {
    for (const node of script.nodes.filter(inner => inner.start >= start && inner.end <= end)) {
      const module = importedAs(script, node)?.module
      const file = module && (importedFile(owner.engine, module, script.path) ?? linkedFile(owner, module, script.path))
      if (file) files.add(file)
      const value = initialValueOf(script, node)
      if (value) parts.add(value)
    }
  }
  const texts = [...parts].map(part => script.sourceOf(part))
  for (const path of files) {
    const source = readSource(owner.workspace, path, [])
    texts.push(source?.file.text ?? '')
    const imported = source?.specifiers.flatMap(({ text }) => importedFile(owner.engine, text, path) ?? [])
    for (const file of imported ?? []) files.add(file)
  }
  return texts.join('\n')
}
