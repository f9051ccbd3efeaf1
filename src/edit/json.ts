// jsonc-parser's own `modify` drops the comments next to a removed key, reformats lines, and edits the first of two equal keys.
import type * as Jsonc from 'jsonc-parser'
import type { JsonPath } from '../core/disk/json.ts'
import type { Edit } from './splice.ts'
import type { TextFile } from './text-file.ts'
import { isObject } from '../core/disk/json.ts'
import { lazy } from '../core/lazy.ts'
import { withEdits } from './text-file.ts'

const jsonc = lazy<typeof Jsonc>('jsonc-parser')

const endOf = (node: Jsonc.Node): number => node.offset + node.length
const valueOf = (entry: Jsonc.Node): Jsonc.Node => (entry.type === 'property' ? entry.children![1] : entry)
const lineStart = (text: string, offset: number): number =>
  Math.max(text.lastIndexOf('\n', offset - 1), text.lastIndexOf('\r', offset - 1)) + 1
const indentAt = (text: string, offset: number): string =>
  /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))![0]
const lineEndOf = (text: string): string | undefined => /\r\n?|\n/.exec(text)?.[0]
const insert = (offset: number, text: string): Edit => ({ start: offset, end: offset, text })

const treeOf = ({ text }: TextFile): Jsonc.Node | undefined =>
  jsonc().parseTree(text.replaceAll('\u00A0', ' '), [], { allowTrailingComma: true })

/** Every entry at `path`. Of equal keys on the way only the last counts, but TypeScript adds up repeated `compilerOptions`. */
function entriesAt(tree: Jsonc.Node, path: JsonPath): Jsonc.Node[] {
  return path.reduce<Jsonc.Node[]>(
    (entries, step, depth) =>
      (path[depth - 1] === 'compilerOptions' ? entries : entries.slice(-1)).flatMap(
        entry =>
          valueOf(entry).children?.filter(
            (child, index) => (child.type === 'property' ? child.children![0].value : index) === step,
          ) ?? [],
      ),
    [tree],
  )
}

/** Sets a value and changes nothing around it. Missing objects on the way are made. */
export function setJson(file: TextFile, path: JsonPath, value: unknown): TextFile {
  const { text } = file
  const tree = treeOf(file)
  if (!tree)
    return setJson(
      withEdits(file, [insert(text.length, `${text && (lineEndOf(text) ?? '\n')}{}${lineEndOf(text) ?? '\n'}`)]),
      path,
      value,
    )
  const entry = entriesAt(tree, path).at(-1)
  if (entry)
    return withEdits(file, [
      {
        start: valueOf(entry).offset,
        end: endOf(entry),
        text: format(value, text, tree, indentAt(text, entry.offset)),
      },
    ])
  const parent = entriesAt(tree, path.slice(0, -1)).map(valueOf).at(-1)
  if (parent?.type !== 'object') return setJson(file, path.slice(0, -1), { [path.at(-1)!]: value })
  return withEdits(file, addProperty(text, tree, parent, String(path.at(-1)), value))
}

function addProperty(text: string, tree: Jsonc.Node, parent: Jsonc.Node, key: string, value: unknown): Edit[] {
  const last = parent.children!.at(-1)
  const close = endOf(parent) - 1
  const tail = text.slice(0, close).trimEnd().length
  const hasTrailingComma = last && commaAfter(text, last) !== undefined
  const comma = last && !hasTrailingComma ? [insert(endOf(last), ',')] : []
  const property = (indent?: string): string =>
    `${JSON.stringify(key)}: ${format(value, text, tree, indent)}${hasTrailingComma ? ',' : ''}`
  const lineEnd = lineEndOf(text)
  const closesOnOwnLine = lineEndOf(text.slice(tail, close)) !== undefined
  if (!lineEnd || (last && !closesOnOwnLine)) return [...comma, insert(tail, `${last ? ' ' : ''}${property()}`)]
  const outer = indentAt(text, parent.offset)
  const indent =
    last && lineStart(text, last.offset) > parent.offset ? indentAt(text, last.offset) : outer + indentUnit(text, tree)
  return [...comma, insert(tail, `${lineEnd}${indent}${property(indent)}${closesOnOwnLine ? '' : lineEnd + outer}`)]
}

const indentUnit = (text: string, tree: Jsonc.Node): string =>
  (tree.children?.[0] && indentAt(text, tree.children[0].offset)) || '  '

/** Lists stay on one line, as configs have them. Without `indent`, objects do too. */
function format(value: unknown, text: string, tree: Jsonc.Node, indent?: string): string {
  if (Array.isArray(value)) return `[${value.map(item => JSON.stringify(item)).join(', ')}]`
  const lineEnd = lineEndOf(text)
  if (!isObject(value) || !Object.keys(value).length || !lineEnd || indent === undefined) return JSON.stringify(value)
  const inner = indent + indentUnit(text, tree)
  const lines = Object.entries(value).map(
    ([key, item]) => `${lineEnd}${inner}${JSON.stringify(key)}: ${format(item, text, tree, inner)}`,
  )
  return `{${lines.join(',')}${lineEnd}${indent}}`
}

/** Removes a key, each time that it is repeated. Comments stay, also those inside its value. */
export function removeJson(file: TextFile, path: JsonPath): TextFile {
  const { text } = file
  const tree = treeOf(file)
  const entry = tree && entriesAt(tree, path).at(-1)
  if (!entry) return file
  const siblings = entry.parent!.children!
  const previous = siblings[siblings.indexOf(entry) - 1]
  const comma = commaAfter(text, entry) ?? (previous && commaAfter(text, previous))
  const end = comma === endOf(entry) ? comma + 1 : endOf(entry)
  const farComma = comma === undefined || comma === endOf(entry) ? [] : [{ start: comma, end: comma + 1, text: '' }]
  // The stretches between the comments.
  const bounds = [entry.offset, ...commentsIn(text, entry).flat(), end]
  const cuts = bounds.flatMap((start, index) => (index % 2 ? [] : cut(text, start, bounds[index + 1], index > 0)))
  return removeJson(withEdits(file, [...farComma, ...cuts]), path)
}

/** Takes along the line, if nothing else is on it. */
function cut(text: string, start: number, end: number, followsComment: boolean): Edit[] {
  const [rest, spaces, lineEnd] = /^([ \t]*)(\r\n?|\n)?/.exec(text.slice(end))!
  // A line comment needs its line end.
  const kept = followsComment ? /^[ \t]*(?:(?:\r\n?|\n)[ \t]*)?/.exec(text.slice(start, end))![0].length : 0
  const from = start + kept
  const isAlone = lineEnd && !text.slice(lineStart(text, from), from).trim()
  const edit = isAlone
    ? { start: lineStart(text, from), end: end + rest.length }
    : { start: from, end: end + (text[end - 1] === ',' ? spaces.length : 0) }
  return edit.start < edit.end ? [{ ...edit, text: '' }] : []
}

function commentsIn(text: string, node: Jsonc.Node): [number, number][] {
  const spans: [number, number][] = []
  jsonc().visit(`{${text.slice(node.offset, endOf(node))}}`, {
    onComment: (offset, length) => void spans.push([node.offset + offset - 1, node.offset + offset - 1 + length]),
  })
  return spans
}

function commaAfter(text: string, node: Jsonc.Node): number | undefined {
  const scanner = jsonc().createScanner(text.replaceAll('\u00A0', ' '), true)
  scanner.setPosition(endOf(node))
  scanner.scan()
  return text[scanner.getTokenOffset()] === ',' ? scanner.getTokenOffset() : undefined
}
