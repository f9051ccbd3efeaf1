// Edits to lists. They follow the layout of the text around them.
import type { Node } from 'oxc-parser'
import type { Edit } from '../../../edit/splice.ts'
import type { Script } from './script.ts'
import { indentAt, insertAt, lineEndOf, lineStartAt, restOfLineAt } from '../../../edit/layout.ts'

/** The members of an object, an array, a call's arguments, an import's names or a declaration's variables. */
export function membersOf(list: Node): Node[] {
  if ('properties' in list) return list.properties
  if ('elements' in list) return list.elements.filter(element => element !== null)
  if ('arguments' in list) return list.arguments
  if ('specifiers' in list) return list.specifiers
  return 'declarations' in list ? list.declarations : []
}

/** The first indentation in a file, but not the space before the `*` of a comment. */
const FIRST_INDENT = /^[ \t]+(?=[^\s*])/m

/** A line that is blank, or starts with `}` or `]`. */
const BLANK_OR_CLOSING = /^[ \t]*[\r\n}\]]/

export const lineEndIn = ({ text }: Script): string => lineEndOf(text) ?? '\n'

const startsLine = (script: Script, offset: number): boolean =>
  !script.text.slice(lineStartAt(script.text, offset), offset).trim()

/** The offset after spaces and comments. With `withinLine`, it stops at the end of the line. */
function skipBlanks(script: Script, from: number, withinLine = false): number {
  const comment = script.comments.find(({ start }) => start === from)
  if (comment) return skipBlanks(script, comment.end, withinLine)
  const isBlank = (withinLine ? /[ \t]/ : /\s/).test(script.text[from] ?? '')
  return isBlank ? skipBlanks(script, from + 1, withinLine) : from
}

function commaAfter(script: Script, node: Node): number | undefined {
  const next = skipBlanks(script, node.end)
  return script.text[next] === ',' ? next : undefined
}

/** The end of the line, if only comments follow the offset. That keeps a comment with the code that it is about. */
export function afterComments(script: Script, offset: number): number {
  const end = skipBlanks(script, offset, true)
  return lineEndOf(script.text[end] ?? '\n') ? end : offset
}

/** The comments inside a node, each on its own line. */
function commentsIn(script: Script, node: Node): string {
  const inside = script.comments.filter(({ start, end }) => start >= node.start && end <= node.end)
  return inside
    .map(comment => script.sourceOf(comment) + lineEndIn(script) + indentAt(script.text, node.start))
    .join('')
}

export const replaceNode = (script: Script, node: Node, text: string): Edit => ({
  start: node.start,
  end: node.end,
  text: commentsIn(script, node) + text,
})

/** Removes a node up to `end`, and its line if nothing else is on it. The comments inside it stay. */
export function cut(script: Script, node: Node, end = node.end): Edit {
  const { spaces, lineEnd } = restOfLineAt(script.text, end)
  const comments = commentsIn(script, node)
  if (comments) return { start: node.start, end: end + spaces.length, text: lineEnd ? comments.trimEnd() : comments }
  if (lineEnd && startsLine(script, node.start))
    return { start: lineStartAt(script.text, node.start), end: end + spaces.length + lineEnd.length, text: '' }
  return { start: node.start, end: end + spaces.length, text: '' }
}

export function removeMembers(script: Script, list: Node, removed: readonly Node[]): Edit[] {
  const members = membersOf(list)
  const lastKept = members.findLast(member => !removed.includes(member))
  const closing = members.slice(lastKept ? members.indexOf(lastKept) + 1 : 0)
  const last = members.at(-1)!
  const endsWithoutComma = lastKept && closing.length && commaAfter(script, last) === undefined
  const tail = endsWithoutComma ? script.text.slice(lastKept.end, last.end) : ''
  // On one line, the last members are removed with the comma and the space before them.
  if (tail && !lineEndOf(tail) && !script.comments.some(({ start }) => start >= lastKept!.end && start < last.end)) {
    const earlier = removed.filter(member => !closing.includes(member))
    return [{ start: lastKept!.end, end: last.end, text: '' }, ...earlier.flatMap(member => cutMember(script, member))]
  }
  const spareComma = endsWithoutComma ? [removeComma(commaAfter(script, lastKept)!)] : []
  return [...spareComma, ...removed.flatMap(member => cutMember(script, member))]
}

const removeComma = (offset: number): Edit => ({ start: offset, end: offset + 1, text: '' })

function cutMember(script: Script, member: Node): Edit[] {
  const comma = commaAfter(script, member)
  const isAdjacent = comma === member.end
  const edit = withSpareBlankLine(script, cut(script, member, isAdjacent ? comma + 1 : member.end))
  return comma === undefined || isAdjacent ? [edit] : [edit, removeComma(comma)]
}

/** Extends a removal over the blank line before it, if that would be left before another or before the list's end. */
function withSpareBlankLine({ text }: Script, edit: Edit): Edit {
  const previous = lineStartAt(text, edit.start - (text[edit.start - 2] === '\r' ? 2 : 1))
  const takesLines = !edit.text && edit.start === lineStartAt(text, edit.start)
  const isSpare = takesLines && !text.slice(previous, edit.start).trim() && BLANK_OR_CLOSING.test(text.slice(edit.end))
  return isSpare ? { ...edit, start: previous } : edit
}

/** Adds a member after another, or at the start of the list. */
export function addMember(script: Script, list: Node, text: string, after: Node | undefined): Edit[] {
  const [first] = membersOf(list)
  if (!first) return [addOnlyMember(script, list, text)]
  const neighbour = after ?? first
  const isOnOwnLine = startsLine(script, neighbour.start)
  const gap = isOnOwnLine ? lineEndIn(script) + indentAt(script.text, neighbour.start) : ' '
  if (!after) {
    const opening = afterComments(script, list.start + 1)
    return [
      isOnOwnLine && opening < first.start ? insertAt(opening, `${gap}${text},`) : insertAt(first.start, `${text}, `),
    ]
  }
  const comma = commaAfter(script, after)
  const end = comma === undefined ? after.end : comma + 1
  const place = isOnOwnLine ? afterComments(script, end) : end
  return comma === undefined ? [insertAt(end, ','), insertAt(place, gap + text)] : [insertAt(place, `${gap}${text},`)]
}

function addOnlyMember(script: Script, list: Node, text: string): Edit {
  const closing = list.end - 1
  if (startsLine(script, closing)) {
    const unit = FIRST_INDENT.exec(script.text)?.[0] ?? '  '
    const comment = script.comments.find(
      ({ start }) => start > list.start && start < closing && startsLine(script, start),
    )
    const indent = comment ? indentAt(script.text, comment.start) : indentAt(script.text, closing) + unit
    const line = `${indent}${text}${script.isJson ? '' : ','}`
    return insertAt(lineStartAt(script.text, closing), line + lineEndIn(script))
  }
  const padding = list.type === 'ObjectExpression' ? ' ' : ''
  return insertAt(closing, (script.text[closing - 1] === ' ' ? '' : padding) + text + padding)
}
