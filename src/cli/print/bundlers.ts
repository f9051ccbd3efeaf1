// ES modules, so that their paths follow the project when it moves. Both bundlers read package.json `imports` by themselves.
import type { Format, Row, Table } from './table.ts'
import { ANY } from '../../core/sources/patterns.ts'
import { escapeRegExp } from '../../core/disk/text.ts'
import { namesPackage } from '../project/packages.ts'
import { quote } from '../terminal.ts'
import { asFolders, firstTarget, fromRoot, presentTargets, rowsOf } from './table.ts'

const ownRows = (table: Table): Row[] => rowsOf(table, true).filter(({ rule }) => rule.source !== 'imports')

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

function leaveOut(table: Table, { pattern }: Row, cause: string): [] {
  table.cannot(`${quote(pattern)} ${cause}, and is left out.`)
  return []
}

export const webpack: Format = table => {
  const rows = ownRows(table)
  const lines = rows.flatMap(row => {
    const { pattern } = row
    const targets = presentTargets(table, row).filter(target => target.kind !== 'url')
    if (!targets.length) return leaveOut(table, row, 'leads to no file or package')
    const texts = targets.map(target => (target.kind === 'path' ? target.path : target.request.replace('*', ANY)))
    const folders = texts.map(text => asFolders(pattern, text))
    // A plain key takes its bare name too, which may be a package's.
    const isPlain = folders.every(
      pair =>
        pair && (!namesPackage(table.engine, pair[0], table.importer) || rows.some(other => other.pattern === pair[0])),
    )
    if (pattern.includes('*') && !isPlain)
      table.cannot(`${quote(pattern)} needs wildcard aliases, which older versions of webpack lack.`)
    const values = targets.map(({ kind }, index) => {
      const text = isPlain ? folders[index]![1] : texts[index].replace(ANY, '*')
      return kind === 'path' ? `at(${quote(fromRoot(table, text))})` : quote(text)
    })
    const key = quote(isPlain ? folders[0]![0] : pattern.includes('*') ? pattern : `${pattern}$`)
    return `${key === '"__proto__"' ? `[${key}]` : key}: ${values.length > 1 ? `[${values.join(', ')}]` : values[0]}`
  })
  return asModule('const at = path => join(import.meta.dirname, path)', '{}', lines)
}

export const vite: Format = table => {
  const asText = (text: string): string => text.replaceAll('$', '$$$$')
  const lines = ownRows(table).flatMap(row => {
    const target = firstTarget(table, row)
    if (!target) return []
    const find = new RegExp(`^${row.pattern.split('*').map(escapeRegExp).join('([^?]*)')}(?=\\?|$)`)
    const [start, end] = (
      target.kind === 'path'
        ? fromRoot(table, target.path)
        : (target.kind === 'url' ? target.url : target.request).replace('*', ANY)
    ).split(ANY)
    const parts = [
      target.kind === 'path' ? `at(${quote(start)})` : quote(asText(start)),
      ...(end === undefined ? [] : [quote(`$1${asText(end)}`)]),
    ]
    return `{ find: ${find}, replacement: ${parts.join(' + ')} }`
  })
  return asModule(
    '// In a replacement, "$" must be doubled.\nconst at = path => join(import.meta.dirname, path).split("$").join("$$")',
    '[]',
    lines,
  )
}
