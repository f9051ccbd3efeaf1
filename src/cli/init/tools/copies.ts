// Finds the tables of aliases that no plugin of ours replaces by itself.
import type { Path } from '../../../common/paths.ts'
import type { Package } from '../package.ts'
import type { Copy, Row, Setup } from '../setup.ts'
import { NAME, unlessBroken } from '../../../common/errors.ts'
import { dirname, join, relative, resolveFrom, toNative } from '../../../common/paths.ts'
import { fillStar } from '../../../common/patterns.ts'
import { hasScriptExtension } from '../../../common/scripts.ts'
import { Engine, mappingsFor } from '../../../core/index.ts'
import { filesMentioning } from '../mentions.ts'
import { objectRows, patternMatcher, relativeTo, tableRow } from '../rows.ts'
import { nameOf } from '../syntax/script.ts'
import { Value } from '../syntax/value.ts'
import { webpackRows } from './alias-tables.ts'

/** `require('esbuild')`, `from "esbuild"` */
const NAMES_ESBUILD = /["']esbuild["']/
/** `'@stylexjs/babel-plugin'`, `'vite-plugin-stylex'`, but not the library that sources import. */
const NAMES_STYLEX = /@stylexjs\/[\w-]*plugin|plugin-stylex/
/** `.swcrc`, `.spec.swcrc` */
const SWC_CONFIG = /^(?:\.\w+)?\.swcrc$/
/** `index.html`, `public/index.html` */
const PAGE = /^(?:(?:public|src)\/)?[^/]+\.html$/
/** The `/ROOT/` with which a target of StyleX may start. */
const STYLEX_ROOT = /^\/ROOT\//

export const readCopies = (owner: Package, setups: readonly Setup[]): Copy[] =>
  [...readSwc(owner), ...readStylex(owner), ...readImportMaps(owner), ...readEsbuildScripts(owner, setups)].filter(
    copy => copy.rows.length > 0,
  )

/** The objects that a file has under a key, wherever they stand. */
function tablesIn(owner: Package, path: Path, key: string): Value[] {
  const document = owner.open(path)
  if (!document) return []
  const { script } = document
  return script.nodes
    .filter(node => node.type === 'Property' && nameOf(node.key, node.computed) === key)
    .map(node => new Value(document, script.parentOf(node)).get(key))
    .filter(table => table.isObject)
}

const ownFilesMentioning = (owner: Package, text: RegExp): Path[] =>
  filesMentioning(owner, text).filter(path => owner.files.includes(path))

function readSwc(owner: Package): Copy[] {
  return owner
    .filesNamed(SWC_CONFIG)
    .flatMap(path => tablesIn(owner, path, 'jsc'))
    .map(jsc => {
      const base = resolveFrom(owner.folder, jsc.get('baseUrl').text ?? '.')
      const paths = jsc.get('paths')
      const rows = objectRows(paths, (key, target) =>
        tableRow(patternMatcher(key), target, text => resolveFrom(base, text)),
      )
      return { tool: 'SWC', place: paths.place, rows, advice: 'SWC reads no tsconfig, so keep the two equal.' }
    })
}

function readStylex(owner: Package): Copy[] {
  const read = (text: string): Path => resolveFrom(owner.folder, text.replace(STYLEX_ROOT, './'))
  return ownFilesMentioning(owner, NAMES_STYLEX)
    .flatMap(path => tablesIn(owner, path, 'aliases'))
    .map(table => ({
      tool: 'StyleX',
      place: table.place,
      rows: objectRows(table, (key, target) => tableRow(patternMatcher(key), target, read)),
      advice: `Once "paths" has its keys, write aliases: stylexAliases(), from '${NAME}/stylex'.`,
    }))
}

/** Reads the scripts whose options `init` cannot follow to a call of esbuild. */
function readEsbuildScripts(owner: Package, setups: readonly Setup[]): Copy[] {
  return ownFilesMentioning(owner, NAMES_ESBUILD)
    .filter(path => hasScriptExtension(path) && !setups.some(({ place }) => place.file === path))
    .flatMap(path => tablesIn(owner, path, 'alias'))
    .map(table => ({
      tool: 'esbuild',
      place: table.place,
      rows: webpackRows(table, relativeTo(owner.folder)),
      advice: `aliases(), from '${NAME}/esbuild', can replace the aliases that only repeat "paths".`,
    }))
}

function readImportMaps(owner: Package): Copy[] {
  if (owner.engine.options.importMap) return []
  const pages = owner.filesNamed(PAGE)
  return filesMentioning(owner, /importmap/i)
    .filter(file => pages.includes(file))
    .map(file => {
      const option = JSON.stringify(relative(dirname(owner.manifestPath), file))
      return {
        tool: 'import map',
        place: { file },
        rows: unlessBroken(() => importMapRows(owner, file)) ?? [],
        advice: `To give it to every tool, add "${NAME}": { "importMap": ${option} } to package.json.`,
      }
    })
}

/** The entries that lead to the project's files. One that leads to a URL is no alias. */
function importMapRows({ folder }: Package, file: Path): Row[] {
  const engine = new Engine({ importMap: toNative(file), tsconfig: false }, { root: toNative(folder), warn: () => {} })
  return mappingsFor(engine, join(folder, 'index.js')).flatMap(({ rule, pattern, targets: [target] }): Row[] => {
    if (rule.source !== 'importMap' || target?.kind !== 'path') return []
    const rewrite = (specifier: string): string[] | undefined => {
      const rest = patternMatcher(pattern).apply(specifier, '*')
      return rest === undefined ? undefined : [fillStar(target.path, rest)]
    }
    return [{ key: rule.key, place: rule.locate() ?? { file }, patterns: [pattern], rewrite }]
  })
}
