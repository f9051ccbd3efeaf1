import type * as Codec from '@jridgewell/sourcemap-codec'
import type { Edit } from './splice.ts'
import type { Change, TextFile } from './text-file.ts'
import { AliasError } from '../common/errors.ts'
import { parseJson } from '../common/json.ts'
import { lazy } from '../common/lazy.ts'
import { memo } from '../common/memo.ts'
import { append, dirname, resolveFrom, toNative } from '../common/paths.ts'
import { setJson } from './json.ts'
import { createLocator } from '../common/lines.ts'
import { readTextFile, toTextFile, withEdits } from './text-file.ts'

const { existsSync } = process.getBuiltinModule('node:fs')

const { unescape } = process.getBuiltinModule('node:querystring')

const codec = lazy<typeof Codec>('@jridgewell/sourcemap-codec')

const MARKER = '//# sourceMappingURL='
/** `data:application/json;charset=utf-8;base64,` */
const INLINE = /^data:application\/json;(?:charset=[\w-]+;)?base64,/
/** `a.js.map`, with nothing but space after it. */
const LAST_WORD = /^(\S+)\s*$/
/** A line end, as JavaScript counts lines. */
const LINE_END = /\r\n?|[\n\u2028\u2029]/g

/** The edited file, and its source map if it has one. No edit may span or add a line. */
export function editWithMap(file: TextFile, edits: readonly Edit[]): Change[] {
  const { url, start } = mapUrlOf(file.text)
  const header = INLINE.exec(url)?.[0]
  if (header) {
    const inlineMap = toTextFile(file.path, Buffer.from(url.slice(header.length), 'base64'))
    const text = shift(inlineMap, file, edits).bytes.toString('base64')
    const mapEdit = { start: start + header.length, end: start + url.length, text }
    return [{ before: file, after: withEdits(file, [...edits, mapEdit]) }]
  }
  const change = { before: file, after: withEdits(file, edits) }
  // With `mapRoot`, the URL says where the map will be served, but the compiler wrote it beside the file.
  const named = url ? [resolveFrom(dirname(file.path), unescape(url))] : []
  const path = [append(file.path, '.map'), ...named].find(candidate => existsSync(toNative(candidate)))
  if (path === undefined) return [change]
  const map = readTextFile(path)
  return [change, { before: map, after: shift(map, file, edits) }]
}

export const namesSourceMap = (code: string): boolean => mapUrlOf(code).url !== ''

/** The URL in the source map comment. It is empty unless that comment ends the file. */
function mapUrlOf(code: string): { url: string; start: number } {
  const marker = code.lastIndexOf(MARKER)
  const start = marker + MARKER.length
  const url = marker < 0 ? undefined : LAST_WORD.exec(code.slice(start))?.[1]
  return { url: url ?? '', start }
}

/** Shifts the columns after each edit. Composing two maps instead would also rewrite `sources` and `names`. */
function shift(map: TextFile, file: TextFile, edits: readonly Edit[]): TextFile {
  const { mappings } = parseJson(map.text, map.path).data
  if (typeof mappings !== 'string') throw new AliasError('The source map has no "mappings".', { file: map.path })
  const locate = createLocator(file.text, LINE_END)
  const byLine = new Map<number, { column: number; growth: number }[]>()
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
    const { line, column } = locate(end)
    memo(byLine, line - 1, () => []).push({ column: column - 1, growth: text.length - (end - start) })
  }
  const lines = codec().decode(mappings)
  for (const [line, moves] of byLine) {
    let next = 0
    let growth = 0
    for (const segment of lines[line] ?? []) {
      for (; next < moves.length && moves[next].column <= segment[0]; next++) growth += moves[next].growth
      segment[0] += growth
    }
  }
  return setJson(map, [[['mappings'], codec().encode(lines)]])
}
