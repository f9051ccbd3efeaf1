import type { Node } from 'oxc-parser'
import type { Edit } from '../../../edit/splice.ts'
import type { TextFile } from '../../../edit/text-file.ts'
import type { Script } from './script.ts'
import { memo } from '../../../common/memo.ts'
import { withEdits } from '../../../edit/text-file.ts'
import { addImport, withoutUnused } from './declarations.ts'
import { addMember, membersOf, removeMembers, replaceNode } from './lists.ts'

/** The position of a value in an object or an array. */
export interface Slot {
  list: Node
  member: Node
  /** The list's own slot, if the list may be removed once it is empty. */
  outer?: Slot
}

interface ListEdits {
  removed: Set<Node>
  /** Each new member, with the one that it follows. */
  added: Map<string, Node | undefined>
  outer?: Slot
}

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/

/** Collects the edits to one config, and applies them together. An edit that is requested twice is applied once. */
export class Editor {
  private readonly lists = new Map<Node, ListEdits>()
  private readonly edits = new Map<string, Edit>()

  constructor(readonly script: Script) {}

  /** Puts text in the quotes that the file uses. Only for our own names, which need no escapes. */
  quote(text: string): string {
    const { nodes, text: code } = this.script
    const sample = nodes.find(node => node.type === 'Literal' && typeof node.value === 'string')
    const mark = this.script.isJson ? '"' : sample ? code[sample.start] : "'"
    return mark + text + mark
  }

  property(key: string, value: string): string {
    return `${IDENTIFIER.test(key) && !this.script.isJson ? key : this.quote(key)}: ${value}`
  }

  remove({ list, member, outer }: Slot): void {
    const edits = this.editsOf(list)
    edits.removed.add(member)
    edits.outer = outer
  }

  /** Adds a member to a list. It replaces a member that is removed. Otherwise it follows `after`, or comes first. */
  add(list: Node, text: string, after?: Node): void {
    this.editsOf(list).added.set(text, after)
  }

  replace(node: Node, text: string): void {
    this.edit(replaceNode(this.script, node, text))
  }

  wrap(node: Node, callee: string): void {
    this.edit({ start: node.start, end: node.start, text: `${callee}(` })
    this.edit({ start: node.end, end: node.end, text: ')' })
  }

  /** Imports an export of a module, and returns its name in this file. */
  import(module: string, exported: string): string {
    const { name, edit } = addImport(this.script, this.quote(module), exported)
    this.edit(edit)
    return name
  }

  edit(edit: Edit): void {
    this.edits.set(JSON.stringify(edit), edit)
  }

  /** The edited file, without the imports and variables that only the removed code used. */
  finish(): TextFile {
    const { script } = this
    this.removeEmptiedLists()
    const ofLists = [...this.lists].flatMap(([list, edits]) => this.spliceList(list, edits))
    const all = [...this.edits.values(), ...ofLists]
    const outermost = all.filter(edit => !all.some(other => isInside(edit, other)))
    const edited = withEdits(script.file, outermost)
    return script.isJson || !all.length ? edited : withoutUnused(script, edited)
  }

  private editsOf(list: Node): ListEdits {
    return memo(this.lists, list, () => ({ removed: new Set(), added: new Map() }))
  }

  private removeEmptiedLists(): void {
    for (const [list, { removed, added, outer }] of this.lists) {
      const isEmptied = !added.size && removed.size === membersOf(list).length
      if (!isEmptied || !outer || this.editsOf(outer.list).removed.has(outer.member)) continue
      this.remove(outer)
      return this.removeEmptiedLists()
    }
  }

  private spliceList(list: Node, { removed, added }: ListEdits): Edit[] {
    const { script } = this
    const leaving = membersOf(list).filter(member => removed.has(member))
    if (!added.size) return leaving.length ? removeMembers(script, list, leaving) : []
    const text = [...added.keys()].join(', ')
    if (!leaving.length) return addMember(script, list, text, [...added.values()][0])
    const [replaced, ...others] = leaving
    return [replaceNode(script, replaced, text), ...removeMembers(script, list, others)]
  }
}

/** Whether one edit is inside another. An insertion at the other edit's edge is not. */
function isInside(edit: Edit, other: Edit): boolean {
  if (edit.start === edit.end) return other.start < edit.start && edit.end < other.end
  return other !== edit && other.start <= edit.start && edit.end <= other.end
}
