// Reads the two formats of `alias` that bundlers use.
import type { Matcher, TargetReader } from '../rows.ts'
import type { Row } from '../setup.ts'
import type { Value } from '../syntax/value.ts'
import { expressionMatcher, objectRows, opaqueRow, patternMatcher, prefixMatcher, tableRow } from '../rows.ts'

/** Vite's `resolve.alias`, and the `entries` of @rollup/plugin-alias. */
export function rollupRows(table: Value, read: TargetReader): Row[] {
  const rowOf = (find: string, target: Value, entry?: Value): Row => {
    // Vite drops a trailing slash if both the key and the target have one.
    const key = find.endsWith('/') && target.text?.endsWith('/') ? find.slice(0, -1) : find
    return tableRow({ ...prefixMatcher(key), key: find }, target, read, entry)
  }
  if (!table.isArray) return objectRows(table, rowOf)
  return table.items().map(entry => {
    const [find, target] = [entry.get('find'), entry.get('replacement')]
    if (!entry.get('customResolver').isAbsent) return opaqueRow(entry)
    if (find.literal instanceof RegExp) return tableRow(replacing(find.literal), target, read, entry)
    return find.text === undefined ? opaqueRow(entry) : rowOf(find.text, target, entry)
  })
}

const replacing = ({ source, flags }: RegExp): Matcher =>
  expressionMatcher(source, flags, (match, target, expression) => match.input.replace(expression, target))

/** `resolve.alias` of webpack, Rspack and Rolldown. */
export const webpackRows = (table: Value, read: TargetReader): Row[] =>
  objectRows(table, (key, target) => tableRow(webpackMatcher(key), target, read))

function webpackMatcher(key: string): Matcher {
  if (key.endsWith('$')) return patternMatcher(key.slice(0, -1), key)
  return key.includes('*') ? patternMatcher(key) : prefixMatcher(key)
}
