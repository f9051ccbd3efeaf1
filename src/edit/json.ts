// Edits JSON and keeps its layout. jsonc-parser's own `modify` drops comments next to a removed key, reformats lines,
// and edits the first of two equal keys.
import type * as Jsonc from 'jsonc-parser'
import type { JsonPath } from '../common/json.ts'
import type { Edit } from './splice.ts'
import type { TextFile } from './text-file.ts'
import { childrenNamed, isObject } from '../common/json.ts'
import { lazy } from '../common/lazy.ts'
import { memo } from '../common/memo.ts'
import { indentAt, insertAt, lineEndOf, lineStartAt, restOfLineAt } from './layout.ts'
import { withEdits } from './text-file.ts'

const jsonc = lazy<typeof Jsonc>('jsonc-parser')

/** `' \n  '` in `// note \n  "key"`: the spaces, at most one line end, and the indent after it. */
const GAP_AFTER_COMMENT = /^[ \t]*(?:(?:\r\n?|\n)[ \t]*)?/
const DEFAULT_INDENT = '  '

type Span = [start: number, end: number]
type Property = [key: string, value: unknown]

const endOf = (node: Jsonc.Node): number => node.offset + node.length

/** The value of an entry, which is a property of an object or an item of a list. */
const valueOf = (entry: Jsonc.Node): Jsonc.Node => (entry.type === 'property' ? entry.children![1] : entry)

/** Replaces no-break spaces, which TypeScript accepts and jsonc-parser does not. Offsets do not change. */
const withPlainSpaces = (text: string): string => text.replaceAll('\u00A0', ' ')

function treeOf({ text }: TextFile): Jsonc.Node | undefined {
  return jsonc().parseTree(withPlainSpaces(text), [], { allowTrailingComma: true })
}

/**
 * Every entry at `path`. Of equal keys on the way only the last counts, but TypeScript merges repeated
 * `compilerOptions`.
 */
function entriesAt(tree: Jsonc.Node, path: JsonPath): Jsonc.Node[] {
  let entries = [tree]
  for (const [depth, step] of path.entries()) {
    const addsUp = path[depth - 1] === 'compilerOptions'
    const parents = addsUp ? entries : entries.slice(-1)
    entries = parents.flatMap(parent => childrenNamed(valueOf(parent), step))
  }
  return entries
}

export type Setting = [path: JsonPath, value: unknown]

/** Sets values in turn, and changes nothing around them. Missing parent objects are created. */
export function setJson(file: TextFile, settings: readonly Setting[]): TextFile {
  let left = settings
  while (left.length) {
    const tree = treeOf(file)
    if (!tree) return setJson(withEmptyObject(file), left)
    const { edits, count } = independentEdits(file.text, tree, left)
    file = withEdits(file, edits)
    left = left.slice(count)
  }
  return file
}

/** The edits for the first `count` settings. It stops at a setting that touches what an earlier one has set. */
function independentEdits(
  text: string,
  tree: Jsonc.Node,
  settings: readonly Setting[],
): { edits: Edit[]; count: number } {
  const edits: Edit[] = []
  const added = new Map<Jsonc.Node, Property[]>()
  const [written, passed] = [new Set<string>(), new Set<string>()]
  for (const setting of settings) {
    const [path, value] = withParents(tree, setting)
    const steps = path.map((_, depth) => JSON.stringify(path.slice(0, depth + 1)))
    if (steps.some(step => written.has(step)) || passed.has(steps.at(-1)!)) break
    written.add(steps.at(-1)!)
    for (const step of steps) passed.add(step)
    const entry = entriesAt(tree, path).at(-1)
    if (entry) {
      const formatted = format(value, text, tree, indentAt(text, entry.offset))
      edits.push({ start: valueOf(entry).offset, end: endOf(entry), text: formatted })
    } else memo(added, parentOf(tree, path)!, () => []).push([String(path.at(-1)), value])
  }
  for (const [parent, properties] of added) edits.push(...addProperties(text, tree, parent, properties))
  return { edits, count: written.size }
}

const parentOf = (tree: Jsonc.Node, path: JsonPath): Jsonc.Node | undefined =>
  entriesAt(tree, path.slice(0, -1)).map(valueOf).at(-1)

/** The setting that also creates the parent objects which the file lacks. */
function withParents(tree: Jsonc.Node, [path, value]: Setting): Setting {
  if (entriesAt(tree, path).length || parentOf(tree, path)?.type === 'object') return [path, value]
  return withParents(tree, [path.slice(0, -1), { [String(path.at(-1))]: value }])
}

/** Adds `{}` to a file that is empty, or has only comments. */
function withEmptyObject(file: TextFile): TextFile {
  const { text } = file
  const lineEnd = lineEndOf(text) ?? '\n'
  const gap = text ? lineEnd : ''
  return withEdits(file, [insertAt(text.length, `${gap}{}${lineEnd}`)])
}

function addProperties(text: string, tree: Jsonc.Node, parent: Jsonc.Node, properties: Property[]): Edit[] {
  const last = parent.children!.at(-1)
  const closingBrace = endOf(parent) - 1
  const contentEnd = text.slice(0, closingBrace).trimEnd().length
  const hasTrailingComma = last !== undefined && commaAfter(text, last) !== undefined
  const missingComma = last && !hasTrailingComma ? [insertAt(endOf(last), ',')] : []
  const joined = (gap: string, indent?: string): string => {
    const texts = properties.map(([key, value]) => `${JSON.stringify(key)}: ${format(value, text, tree, indent)}`)
    return texts.join(`,${gap}`) + (hasTrailingComma ? ',' : '')
  }

  const lineEnd = lineEndOf(text)
  const closesOnOwnLine = lineEndOf(text.slice(contentEnd, closingBrace)) !== undefined
  const staysOnOneLine = !lineEnd || (last && !closesOnOwnLine)
  if (staysOnOneLine) return [...missingComma, insertAt(contentEnd, (last ? ' ' : '') + joined(' '))]

  const outerIndent = indentAt(text, parent.offset)
  const lastHasOwnLine = last && lineStartAt(text, last.offset) > parent.offset
  const indent = lastHasOwnLine ? indentAt(text, last.offset) : outerIndent + indentUnit(text, tree)
  const beforeBrace = closesOnOwnLine ? '' : lineEnd + outerIndent
  return [...missingComma, insertAt(contentEnd, lineEnd + indent + joined(lineEnd + indent, indent) + beforeBrace)]
}

function indentUnit(text: string, tree: Jsonc.Node): string {
  const first = tree.children?.[0]
  return (first && indentAt(text, first.offset)) || DEFAULT_INDENT
}

/** Formats a value. Lists stay on one line, as is usual in configs. Without `indent`, objects do too. */
function format(value: unknown, text: string, tree: Jsonc.Node, indent?: string): string {
  if (Array.isArray(value)) {
    const items = value.map(item => JSON.stringify(item))
    return `[${items.join(', ')}]`
  }
  const lineEnd = lineEndOf(text)
  const entries = isObject(value) ? Object.entries(value) : []
  if (!entries.length || !lineEnd || indent === undefined) return JSON.stringify(value)
  const innerIndent = indent + indentUnit(text, tree)
  const lines = entries.map(([key, item]) => {
    const formatted = format(item, text, tree, innerIndent)
    return `${lineEnd}${innerIndent}${JSON.stringify(key)}: ${formatted}`
  })
  return `{${lines.join(',')}${lineEnd}${indent}}`
}

/** Removes keys, and their repetitions. Comments stay, including those inside a value. */
export function removeJson(file: TextFile, paths: readonly JsonPath[]): TextFile {
  const { text } = file
  const tree = treeOf(file)
  const entries = [...new Set(paths.flatMap(path => (tree && entriesAt(tree, path).at(-1)) ?? []))]
  if (!entries.length) return file
  // Siblings that each have their own line and comma do not affect each other, and go in one pass.
  const independent = entries.filter(
    entry =>
      entry.parent === entries[0].parent &&
      text[endOf(entry)] === ',' &&
      !text.slice(lineStartAt(text, entry.offset), entry.offset).trim(),
  )
  const edits = (independent.length ? independent : [entries[0]]).flatMap(entry => removalOf(text, entry))
  return removeJson(withEdits(file, edits), paths)
}

function removalOf(text: string, entry: Jsonc.Node): Edit[] {
  const siblings = entry.parent!.children!
  const previous = siblings.at(-2)
  // Only the last entry may lack a comma.
  const comma = commaAfter(text, entry) ?? (previous && commaAfter(text, previous))
  const isCommaAdjacent = comma === endOf(entry)
  const end = isCommaAdjacent ? comma + 1 : endOf(entry)
  const distantComma = comma === undefined || isCommaAdjacent ? [] : [{ start: comma, end: comma + 1, text: '' }]
  const stretches = between(commentsIn(text, entry), [entry.offset, end])
  const cuts = stretches.flatMap((stretch, index) => cut(text, stretch, index > 0))
  return [...distantComma, ...cuts]
}

/** The pieces of a span that are left when these parts are removed. */
function between(parts: readonly Span[], [start, end]: Span): Span[] {
  const starts = [start, ...parts.map(part => part[1])]
  const ends = [...parts.map(part => part[0]), end]
  return starts.map((from, index) => [from, ends[index]])
}

/** Removes a span, and its line if nothing else is on it. */
function cut(text: string, [start, end]: Span, followsComment: boolean): Edit[] {
  // A line comment needs its line end.
  const keptGap = followsComment ? GAP_AFTER_COMMENT.exec(text.slice(start, end))![0] : ''
  const from = start + keptGap.length
  const { spaces, lineEnd } = restOfLineAt(text, end)
  const lineStart = lineStartAt(text, from)
  const isAlone = lineEnd && !text.slice(lineStart, from).trim()
  if (isAlone) return [{ start: lineStart, end: end + spaces.length + lineEnd.length, text: '' }]
  const to = text[end - 1] === ',' ? end + spaces.length : end
  return from < to ? [{ start: from, end: to, text: '' }] : []
}

function commentsIn(text: string, node: Jsonc.Node): Span[] {
  const spans: Span[] = []
  // A property parses only inside braces. The opening brace shifts the offsets by one.
  const wrapped = `{${text.slice(node.offset, endOf(node))}}`
  jsonc().visit(wrapped, {
    onComment(offset, length) {
      const start = node.offset + offset - 1
      spans.push([start, start + length])
    },
  })
  return spans
}

function commaAfter(text: string, node: Jsonc.Node): number | undefined {
  const skipsCommentsAndSpaces = true
  const scanner = jsonc().createScanner(withPlainSpaces(text), skipsCommentsAndSpaces)
  scanner.setPosition(endOf(node))
  scanner.scan()
  const next = scanner.getTokenOffset()
  return text[next] === ',' ? next : undefined
}
