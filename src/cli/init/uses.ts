// Collects every name that a package's tools may have to resolve. They are the evidence that an edit changes no answer.
import type { Place } from '../../common/errors.ts'
import type { Path } from '../../common/paths.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { Package } from './package.ts'
import type { Setup } from './setup.ts'
import type { Script } from './syntax/script.ts'
import { createLocator } from '../../common/lines.ts'
import { dirname, isRelative, resolveFrom } from '../../common/paths.ts'
import { ANY } from '../../common/patterns.ts'
import { isDeclaration } from '../../common/scripts.ts'
import { packageNameOf, splitAt } from '../../common/specifier.ts'
import { isComponent, stylusBlocks } from '../../edit/blocks.ts'
import { canHoldSpecifiers } from '../../edit/find.ts'
import { canHoldStyleSpecifiers, findStyleSpecifiers } from '../../edit/styles.ts'
import { findPackageCode } from '../../host/package-files.ts'
import { withProgress } from '../../project/progress.ts'
import { isBuilt, readSource, readText } from '../../project/sources.ts'
import { candidatesFor } from './rows.ts'
import { isPath } from './setup.ts'

export interface Use {
  /** The name, without loaders and query. `ANY` stands for a computed part. */
  text: string
  importer: Path
  place: Place
  /**
   * `code` must reach a file. A `name` may be a folder, a glob, or no import at all. `out-of-reach` is a name that only
   * a bundler's own aliases can resolve, and no plugin.
   */
  kind: 'code' | 'types' | 'stylesheet' | 'name' | 'out-of-reach'
  isRequire?: boolean
}

/** Files in which our parsers do not find every import. */
const TEMPLATE = /\.(?:styl|html?|mdx|astro|marko|vue|svelte|coffee|gjs|gts|pug|ejs|hbs)$/
const OUT_OF_REACH = /\.(?:styl|html?)$/
/** The start of a string or of a `url(…)`, up to a space. A lone `'@'` does not count. */
const QUOTED_NAME = /(?<=["'`(])(?=[^\s"'`()<>{},;]*\w)[^\s"'`()<>{},;]+/g

/** Finds the uses in the package's own files, and in the outside files that they import. */
export function findUses(owner: Package, setups: readonly Setup[]): Use[] {
  const uses: Use[] = []
  const own = owner.reachableFiles()
  const seen = new Set(own)
  const outside: Path[] = []
  const read = (path: Path): void => {
    for (const use of usesIn(owner, path)) {
      uses.push(use)
      for (const file of filesReachedBy(owner, setups, use)) {
        if (seen.has(file) || owner.engine.isInstalled(file)) continue
        seen.add(file)
        outside.push(file)
      }
    }
  }
  for (const path of withProgress('Reading', own)) if (!isBuilt(owner.workspace, path)) read(path)
  for (const path of outside) read(path)
  const configs = setups.filter(({ tool }) => tool !== 'ESLint').map(({ place }) => owner.documents.get(place.file))
  return [...uses, ...[...new Set(configs)].flatMap(document => (document ? usesInConfig(owner, document.script) : []))]
}

function usesIn({ workspace, project }: Package, path: Path): Use[] {
  const source = canHoldSpecifiers(path) ? readSource(workspace, path, project.skipped) : undefined
  const uses = (source?.specifiers ?? []).flatMap(specifier => {
    const found = kindOf(specifier)
    // No tool loads a declaration file.
    const kind = found && isDeclaration(path) ? 'types' : found
    const text = bareName(specifier.text) + (specifier.isPrefix ? ANY : '')
    return kind
      ? [{ text, importer: path, place: source!.placeOf(specifier), kind, isRequire: specifier.isRequire }]
      : []
  })
  const isSearched = TEMPLATE.test(path) || (canHoldSpecifiers(path) && !source)
  if (!isSearched && !canHoldStyleSpecifiers(path)) return uses
  const text = readText(path)?.text ?? ''
  const locate = createLocator(text)
  const found = (name: string, offset: number, kind: Use['kind']): Use[] =>
    // webpack's loaders drop the `~` of `~@/theme`.
    [...new Set([name, name.replace(/^~(?!\/)/, '')])].map(text => ({
      text: bareName(text),
      importer: path,
      place: { file: path, ...locate(offset) },
      kind,
    }))
  const styles = canHoldStyleSpecifiers(path) ? findStyleSpecifiers(text, path) : []
  const stylus = isComponent(path) ? stylusBlocks(text, path) : []
  const isOutOfReach = (offset: number): boolean =>
    OUT_OF_REACH.test(path) || stylus.some(({ start, end }) => start <= offset && offset < end)
  const names = isSearched ? [...text.matchAll(QUOTED_NAME)] : []
  return [
    ...uses,
    ...styles.flatMap(({ text: name, start, isPrefix }) => found(name + (isPrefix ? ANY : ''), start, 'stylesheet')),
    ...names.flatMap(({ 0: name, index }) => found(name, index, isOutOfReach(index) ? 'out-of-reach' : 'name')),
  ]
}

function kindOf({ kind, isOptional }: Specifier): Use['kind'] | undefined {
  if (kind === 'ambient') return undefined
  if (kind === 'type' || kind === 'jsdoc' || kind === 'augmentation') return 'types'
  return kind === 'prefix' || kind === 'path' || isOptional ? 'name' : 'code'
}

/** The name without loaders, query or `!`, as in `raw-loader!@/a.txt?x` and the glob `!@/a/*`. */
const bareName = (text: string): string => splitAt(text.slice(text.lastIndexOf('!') + 1), '?')[0]

/** The modules that a config names: an entry, a global to provide, the `@use` that is put before each Sass file. */
function usesInConfig({ importer }: Package, script: Script): Use[] {
  if (script.isJson) return []
  return script.nodes.flatMap(node => {
    const text = node.type === 'TemplateElement' ? node.value.raw : node.type === 'Literal' ? node.value : undefined
    const parent = script.parentOf(node)
    const isAliasKey = parent?.type === 'Property' && (parent.key === node || script.sourceOf(parent.key) === 'find')
    const isPartOfPath = parent?.type === 'CallExpression' || parent?.type === 'TemplateLiteral'
    if (typeof text !== 'string' || isAliasKey) return []
    const names = text.match(QUOTED_NAME) ?? (isPartOfPath || isRelative(text) ? [] : [text])
    return names.map(name => ({ text: bareName(name), importer, place: script.placeOf(node), kind: 'name' }))
  })
}

function filesReachedBy(owner: Package, setups: readonly Setup[], { text, importer, kind }: Use): Path[] {
  const { engine } = owner
  if (kind !== 'code' && kind !== 'stylesheet') return []
  const paths = isRelative(text)
    ? [resolveFrom(dirname(importer), text)]
    : setups.flatMap(setup => candidatesFor(setup.rows, text)).flatMap(row => row.rewrite(text, importer, engine) ?? [])
  const files = paths.filter(isPath).flatMap(path => engine.complete({ path }) ?? [])
  const answer = engine.resolve(text, importer)
  if (answer?.kind === 'file') files.push(answer.path)
  const linked = linkedFile(owner, text, importer)
  return [...files, ...(linked ? [linked] : [])].map(file => engine.disk.realFile(file))
}

/** The file that a name reaches in a workspace package. Undefined for an installed package. */
export function linkedFile({ engine }: Package, text: string, importer: Path): Path | undefined {
  const name = packageNameOf(text)
  const folder = name && engine.packages.find(name, dirname(importer))
  if (!folder || engine.isInstalled(engine.disk.real(folder))) return undefined
  return findPackageCode(text, dirname(importer), ['import', 'require'])
}
