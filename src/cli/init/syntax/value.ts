import type { Node } from 'oxc-parser'
import type { Place } from '../../../common/errors.ts'
import type { Access } from './accesses.ts'
import type { Imported } from './bindings.ts'
import type { Editor, Slot } from './editor.ts'
import type { Script } from './script.ts'
import { follow } from './accesses.ts'
import { importedAs } from './bindings.ts'
import { evaluate } from './evaluate.ts'
import { membersOf } from './lists.ts'
import { nameOf } from './script.ts'

export interface Document {
  script: Script
  editor: Editor
  /** The folder that the tool runs in, as a native path. Undefined if that is not known. */
  cwd: string | undefined
}

interface Origin {
  slot?: Slot
  accesses?: readonly Access[]
  /** Whether the value is known only when the config runs. */
  isUnknown?: boolean
}

export interface Entry {
  /** The key. Undefined for a spread or a computed key, which could be any key. */
  key: string | undefined
  value: Value
}

/** Array methods that keep the items that are there, as `plugins.push(…)` does. */
const KEEPS_ITEMS = ['push', 'unshift', 'concat', 'filter', 'flat']

/** A value in a config, followed through variables and spreads. Without a node, the value is absent. */
export class Value {
  readonly node: Node | undefined
  readonly isUnknown: boolean
  private readonly slot: Slot | undefined
  private readonly ownAccesses: readonly Access[]
  private readonly accesses: readonly Access[]

  /** `written` is the expression as it is in the config, which may be the name of a variable. */
  constructor(
    readonly document: Document,
    readonly written: Node | undefined,
    { slot, accesses = [], isUnknown = false }: Origin = {},
  ) {
    const followed = written && follow(document.script, written)
    this.node = followed?.node
    this.accesses = [...accesses, ...(followed?.accesses ?? [])]
    this.ownAccesses = accesses
    this.isUnknown = isUnknown
    this.slot = slot
  }

  get isAbsent(): boolean {
    return !this.node && !this.isUnknown
  }

  get isObject(): boolean {
    return !this.isUnknown && this.node?.type === 'ObjectExpression'
  }

  get isArray(): boolean {
    return !this.isUnknown && this.node?.type === 'ArrayExpression'
  }

  /** Whether other code uses the value too, and might need what we remove from it. */
  get isShared(): boolean {
    return this.accesses.some(access => !access.length)
  }

  /** Whether the file uses something like `module.exports.x` after the export. */
  get isReachedInto(): boolean {
    return this.ownAccesses.length > 0
  }

  get place(): Place {
    return this.document.script.placeOf(this.slot?.member ?? this.written)
  }

  get source(): string {
    const node = this.written ?? this.slot?.member
    return node ? this.document.script.sourceOf(node) : ''
  }

  get text(): string | undefined {
    const { script, cwd } = this.document
    return this.node && !this.isUnknown ? evaluate(script, this.node, cwd) : undefined
  }

  /** The strings of a list, or the single string, if all are known. */
  get texts(): string[] | undefined {
    const texts = (this.isArray ? this.items() : [this]).map(item => item.text)
    return texts.every(text => text !== undefined) ? texts : undefined
  }

  get literal(): unknown {
    return this.node?.type === 'Literal' && !this.isUnknown ? this.node.value : undefined
  }

  /** The export that this value is, if it was imported. */
  get imported(): Imported | undefined {
    return this.written && importedAs(this.document.script, this.written)
  }

  /** The function that this value calls, with or without `new`. */
  get callee(): Value | undefined {
    const { node } = this
    const isCall = node?.type === 'CallExpression' || node?.type === 'NewExpression'
    return isCall ? new Value(this.document, node.callee) : undefined
  }

  get arguments(): Value[] {
    return this.callee ? membersOf(this.node!).map(node => this.part(node)) : []
  }

  /** Wraps an expression that this value may turn out to be, such as one of its branches. */
  part(node: Node | undefined): Value {
    return new Value(this.document, node, { accesses: this.accesses })
  }

  get(key: string, ...deeper: string[]): Value {
    if (deeper.length) return this.get(key).get(deeper[0], ...deeper.slice(1))
    if (this.isAbsent) return this
    const entry = this.entries().findLast(candidate => (candidate.key ?? key) === key)
    return entry?.value ?? new Value(this.document, undefined)
  }

  /** The entries of an object, in the order written. A repeated key appears each time. */
  entries(): Entry[] {
    if (this.isAbsent) return []
    if (!this.isObject) return [{ key: undefined, value: this.unknown() }]
    const entries = membersOf(this.node!).flatMap(member => this.entriesOf(member))
    const assigned = this.accesses.filter(([key]) => key !== undefined && !entries.some(entry => entry.key === key))
    return [...entries, ...assigned.map(([key]) => ({ key: key || undefined, value: this.unknown() }))]
  }

  items(): Value[] {
    if (this.isAbsent) return []
    if (!this.isArray) return [this.unknown()]
    const accesses = this.isShared ? [[]] : []
    const items = membersOf(this.node!).flatMap(member => {
      const slot = this.slotOf(member)
      if (member.type !== 'SpreadElement') return [new Value(this.document, member, { slot, accesses })]
      return new Value(this.document, member.argument, { slot, accesses }).items()
    })
    return this.accesses.length && !this.isShared ? [...items, this.unknown()] : items
  }

  /** Whether a member that we add to this list reaches the tool. */
  get canGrow(): boolean {
    return this.isObject || (this.isArray && this.accesses.every(([method]) => !method || KEEPS_ITEMS.includes(method)))
  }

  remove(): void {
    this.document.editor.remove(this.slot!)
  }

  /** Adds to an object or an array, or to the arguments of a call. */
  add(text: string, position: 'first' | 'last' = 'last'): void {
    this.document.editor.add(this.node!, text, position === 'last' ? membersOf(this.node!).at(-1) : undefined)
  }

  addAfter(text: string): void {
    this.document.editor.add(this.slot!.list, text, this.slot!.member)
  }

  private unknown(): Value {
    return new Value(this.document, this.written, { slot: this.slot, isUnknown: true })
  }

  private slotOf(member: Node): Slot {
    // An empty list must stay if other code uses it, or if it overrides an earlier property of that name.
    const siblings = this.slot ? membersOf(this.slot.list) : []
    const keyOf = (node: Node): string | undefined =>
      node.type === 'Property' ? nameOf(node.key, node.computed) : undefined
    const earlier = this.slot?.member.type === 'Property' ? siblings.slice(0, siblings.indexOf(this.slot.member)) : []
    const hidesOne = earlier.some(node => [undefined, keyOf(this.slot!.member)].includes(keyOf(node)))
    return { list: this.node!, member, outer: hidesOne || this.accesses.length ? undefined : this.slot }
  }

  private entriesOf(member: Node): Entry[] {
    const { document } = this
    const slot = this.slotOf(member)
    if (member.type === 'SpreadElement') {
      const spread = new Value(document, member.argument, { slot, accesses: this.accesses })
      return spread.isObject ? spread.entries() : possibleKeys(spread).map(key => ({ key, value: spread.unknown() }))
    }
    if (member.type !== 'Property') return []
    const key = member.computed ? new Value(document, member.key).text : nameOf(member.key, false)
    const accesses = this.accesses.flatMap(access => {
      if (!access.length || !access[0]) return [[]]
      return access[0] === key ? [access.slice(1)] : []
    })
    const isReplaced = this.accesses.some(access => access.length === 1 && access[0] === key)
    const isUnknown = isReplaced || key === undefined || member.kind !== 'init'
    return [{ key, value: new Value(document, member.value, { slot, accesses, isUnknown }) }]
  }
}

/** The keys that `...(isTest && { a })` or `...(isTest ? { a } : {})` may add. */
function possibleKeys(value: Value): (string | undefined)[] {
  const { node } = value
  if (node?.type === 'ConditionalExpression')
    return [node.consequent, node.alternate].flatMap(branch => possibleKeys(value.part(branch)))
  if (node?.type === 'LogicalExpression' && node.operator === '&&') return possibleKeys(value.part(node.right))
  return node?.type === 'Literal' ? [] : value.entries().map(entry => entry.key)
}
