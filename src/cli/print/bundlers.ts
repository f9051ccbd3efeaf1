// The formats for webpack and Vite. They are ES modules, so their paths still work if the project moves. Both bundlers
// read package.json `imports` themselves.
import type { Path } from '../../common/paths.ts'
import type { Target } from '../../core/index.ts'
import type { Format, Row, Table } from './table.ts'
import { isAbsolute, withoutSlash } from '../../common/paths.ts'
import { ANY } from '../../common/patterns.ts'
import { escapeRegExp } from '../../common/text.ts'
import { namesPackage } from '../../project/packages.ts'
import { quote } from '../terminal.ts'
import { firstTarget, fromRoot, presentTargets, rowsOf } from './table.ts'

const ownRows = (table: Table): Row[] => rowsOf(table, true).filter(({ rule }) => rule.source !== 'imports')

/** Whether a target is joined to the config's folder. A path on another drive is absolute, and stands alone. */
const isJoined = (target: Target, text: string): boolean => target.kind === 'path' && !isAbsolute(text)

const asModule = (helper: string, [open, close]: string, lines: string[]): string =>
  [
    'import { join } from "node:path"',
    '',
    helper,
    '',
    'export default {',
    '  resolve: {',
    `    alias: ${open}`,
    ...lines.map(line => `      ${line},`),
    `    ${close},`,
    '  },',
    '}',
  ].join('\n')

export const webpack: Format = table => {
  const rows = ownRows(table)
  const lines = rows.flatMap(row => webpackEntry(table, row, rows) ?? [])
  return asModule('const at = path => join(import.meta.dirname, path)', '{}', lines)
}

function webpackEntry(table: Table, row: Row, rows: Row[]): string | undefined {
  const { pattern } = row
  const targets = presentTargets(table, row).filter(target => target.kind !== 'url')
  if (!targets.length) {
    table.cannot(`${quote(pattern)} leads to no file or package, and is left out.`)
    return undefined
  }
  const texts = targets.map(target => (target.kind === 'path' ? target.path : target.request.replace('*', ANY)))
  const prefixKey = prefixKeyFor(table, pattern, texts, rows)
  const hasWildcard = pattern.includes('*')
  if (hasWildcard && prefixKey === undefined) {
    table.cannot(`${quote(pattern)} needs wildcard aliases, which older versions of webpack lack.`)
  }
  const values = texts.map((text, index) => {
    const value = prefixKey === undefined ? text.replace(ANY, '*') : withoutSlash(text.slice(0, -ANY.length))
    const written = targets[index].kind === 'path' ? fromRoot(table, value as Path) : value
    return isJoined(targets[index], written) ? `at(${quote(written)})` : quote(written)
  })
  const key = prefixKey ?? (hasWildcard ? pattern : `${pattern}$`)
  const property = key === '__proto__' ? `[${quote(key)}]` : quote(key)
  return `${property}: ${values.length > 1 ? `[${values.join(', ')}]` : values[0]}`
}

/** The key `@ui` for `@ui/*`, if the row only swaps one folder for another. Every version of webpack accepts that. */
function prefixKeyFor(
  { engine, importer }: Table,
  pattern: string,
  targets: string[],
  rows: Row[],
): string | undefined {
  const swapsFolders = pattern.endsWith('/*') && targets.every(target => target.endsWith(`/${ANY}`))
  if (!swapsFolders) return undefined
  const key = pattern.slice(0, -2)
  // Such a key also matches its bare name, which may be a package.
  const hidesPackage = namesPackage(engine, key, importer) && !rows.some(other => other.pattern === key)
  return hidesPackage ? undefined : key
}

const VITE_HELPER = `// In a replacement, "$" must be doubled.
const at = path => join(import.meta.dirname, path).split("$").join("$$")`

export const vite: Format = table => {
  const lines = ownRows(table).flatMap(row => viteEntry(table, row) ?? [])
  return asModule(VITE_HELPER, '[]', lines)
}

function viteEntry(table: Table, row: Row): string | undefined {
  const target = firstTarget(table, row)
  if (!target) return undefined
  // For `@/*`, this matches `@/logo.svg` in `@/logo.svg?raw`, and captures `logo.svg`.
  const find = new RegExp(`^${row.pattern.split('*').map(escapeRegExp).join('([^?]*)')}(?=\\?|$)`)
  const [start, end] = textOf(table, target).split(ANY)
  const parts = [isJoined(target, start) ? `at(${quote(start)})` : quote(doubleDollars(start))]
  if (end !== undefined) parts.push(quote(`$1${doubleDollars(end)}`))
  return `{ find: ${find}, replacement: ${parts.join(' + ')} }`
}

function textOf(table: Table, target: Target): string {
  if (target.kind === 'path') return fromRoot(table, target.path)
  return (target.kind === 'url' ? target.url : target.request).replace('*', ANY)
}

const doubleDollars = (text: string): string => text.split('$').join('$$')
