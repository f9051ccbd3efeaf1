import type * as Jsonc from 'jsonc-parser'
import type { Place } from './errors.ts'
import type { Path } from './paths.ts'
import { AliasError } from './errors.ts'
import { lazy } from './lazy.ts'
import { LIMITS } from './limits.ts'
import { createLocator } from './lines.ts'
import { memo } from './memo.ts'

export type JsonObject = Record<string, unknown>
export type JsonPath = readonly (string | number)[]

export interface JsonFile {
  file: Path
  data: JsonObject
  /** The position of a key or a list item, or else of its nearest parent. */
  locate: (path: JsonPath) => Place
}

const jsonc = lazy<typeof Jsonc>('jsonc-parser')

/** The spaces, tabs and no-break spaces that start a line. */
const INDENT = /^[ \t\u00A0]+/gm
/** In `CommaExpected`, the place before the `E`. */
const BETWEEN_WORDS = /(?<=[a-z])(?=[A-Z])/g

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

export const isStringList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every(item => typeof item === 'string')

/**
 * Reads JSON as TypeScript does: comments, trailing commas and an empty file are allowed. `range` picks a part of
 * `whole`.
 */
export function parseJson(whole: string, file: Path, range: readonly [number, number] = [0, whole.length]): JsonFile {
  const text = whole.slice(...range)
  const locate = createLocator(whole)
  const placeAt = (offset: number): Place => ({ file, ...locate(range[0] + offset) })
  let tree: Jsonc.Node | undefined
  const getTree = (): Jsonc.Node | undefined => (tree ??= parseTree(text, placeAt))

  const data = parseStrict(text) ?? readTree(getTree())
  if (!isObject(data)) throw new AliasError('The file must hold a JSON object.', placeAt(0))
  if (isTooDeep(data, LIMITS.jsonDepth)) throw tooDeep(placeAt(0))
  return { file, data, locate: path => placeAt(findEntry(getTree(), path)?.offset ?? 0) }
}

function parseStrict(text: string): unknown {
  if (text.indexOf('"compilerOptions"') !== text.lastIndexOf('"compilerOptions"')) return undefined
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

function parseTree(text: string, placeAt: (offset: number) => Place): Jsonc.Node | undefined {
  const errors: Jsonc.ParseError[] = []
  let tree: Jsonc.Node | undefined
  try {
    // TypeScript skips the no-break spaces that come with text pasted from a web page.
    tree = jsonc().parseTree(
      text.replace(INDENT, indent => indent.replaceAll('\u00A0', ' ')),
      errors,
      { allowTrailingComma: true, allowEmptyContent: true },
    )
  } catch (error) {
    throw error instanceof RangeError ? tooDeep(placeAt(0)) : error
  }
  if (!errors.length) return tree
  const [{ error, offset, length }] = errors
  const cause = jsonc().printParseErrorCode(error).replace(BETWEEN_WORDS, ' ').toLowerCase()
  const found =
    offset < text.length
      ? JSON.stringify(text.slice(offset, offset + Math.min(length || 1, 30)))
      : 'the end of the file'
  throw new AliasError(`Invalid JSON: ${cause} at ${found}.`, placeAt(offset))
}

function readTree(tree: Jsonc.Node | undefined): unknown {
  if (tree?.type !== 'object') return tree ? null : {}
  const data = jsonc().getNodeValue(tree) as JsonObject
  // The last of two equal keys wins, but TypeScript adds up repeated `compilerOptions`.
  const repeated = tree.children!.filter(({ children }) => children![0].value === 'compilerOptions')
  if (repeated.length > 1)
    data.compilerOptions = Object.assign(
      Object.create(null),
      ...repeated.map(({ children }) => jsonc().getNodeValue(children![1])),
    )
  return data
}

const childrenByName = new WeakMap<Jsonc.Node, Map<string | number, Jsonc.Node[]>>()

/** The properties of an object that have this key, or the item of a list that has this index. */
export function childrenNamed(parent: Jsonc.Node, name: string | number): Jsonc.Node[] {
  const byName = memo(childrenByName, parent, () => {
    const index = new Map<string | number, Jsonc.Node[]>()
    for (const [position, child] of (parent.children ?? []).entries())
      memo(index, child.type === 'property' ? child.children![0].value : position, () => []).push(child)
    return index
  })
  return byName.get(name) ?? []
}

/** The property or list item at `path`, the last one where a key is repeated. */
function findEntry(tree: Jsonc.Node | undefined, path: JsonPath): Jsonc.Node | undefined {
  let entries = tree ? [tree] : []
  for (const step of path) {
    const next = entries.flatMap(entry => childrenNamed(entry.type === 'property' ? entry.children![1] : entry, step))
    if (!next.length) break
    entries = next
  }
  return entries.at(-1)
}

function isTooDeep(value: unknown, levelsLeft: number): boolean {
  if (typeof value !== 'object' || value === null) return false
  return levelsLeft === 0 || Object.values(value).some(inner => isTooDeep(inner, levelsLeft - 1))
}

const tooDeep = (place: Place): AliasError =>
  new AliasError(`The JSON is nested deeper than the limit of ${LIMITS.jsonDepth} levels.`, place)
