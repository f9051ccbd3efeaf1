// Reads the hooks for Node that `register` replaces, and tsc-alias, which `rewrite` replaces.
import type { Node } from 'oxc-parser'
import type { Path } from '../../../common/paths.ts'
import type { Package } from '../package.ts'
import type { Row, Setup } from '../setup.ts'
import type { Document } from '../syntax/value.ts'
import { NAME } from '../../../common/errors.ts'
import { join, resolveFrom } from '../../../common/paths.ts'
import { hasScriptExtension } from '../../../common/scripts.ts'
import { isBuiltin } from '../../../common/specifier.ts'
import { filesMentioning } from '../mentions.ts'
import { objectRows, opaqueRow, prefixMatcher, tableRow, tsconfigRow } from '../rows.ts'
import { requiredBy } from '../syntax/bindings.ts'
import { exportOf } from '../syntax/exported.ts'

const REGISTER = `${NAME}/register`
/** Settings that make tsconfig-paths read another config or another folder. */
const REDIRECTED = /TS_NODE_(?:BASEURL|PROJECT)|ts-node\b(?:(?!ts-node\b).)*\s(?:-P|--project)\b/
/** `tsc-alias` and `tsc-alias -p tsconfig.build.json -f`: the flags that `rewrite` has too. */
const PLAIN_TSC_ALIAS =
  /\btsc-alias(?=(?:\s+(?:(?:-p|--project)\s+[\w./-]+|-[fwv]|--(?:watch|verbose|resolve-full-paths))){0,9}\s*(?:$|[&|;)]|\\?"))/g

interface Mention {
  document: Document
  node: Node
}

export const readNodeTools = (owner: Package): Setup[] =>
  owner.sharesManifest ? [] : [...readModuleAlias(owner), ...readTsconfigPaths(owner), ...readTscAlias(owner)]

/**
 * Finds the strings that load a hook: an import in a script, or any value in a JSON file. `isComplete` says that
 * nothing else names the hook.
 */
function findHook(owner: Package, name: string): { mentions: Mention[]; files: Path[]; isComplete: boolean } {
  const named = new RegExp(`(?<![\\w-])${name}(?![\\w-])`)
  const files = filesMentioning(owner, named)
  const hook = new RegExp(`(?<![\\w/-])${name}/register(?![\\w/-])`)
  const mentions: Mention[] = []
  let isComplete = true
  for (const path of files) {
    const document = hasScriptExtension(path) || path.endsWith('.json') ? owner.open(path) : undefined
    const strings = document?.script.nodes.filter(
      node => node.type === 'Literal' && named.test(String(node.value)) && !isKey(document, node),
    )
    const loads = strings?.filter(node => hook.test(document!.script.sourceOf(node)) && isLoad(document!, node)) ?? []
    mentions.push(...loads.map(node => ({ document: document!, node })))
    isComplete &&= loads.length === strings?.length
  }
  return { mentions, files, isComplete }
}

function isKey({ script }: Document, node: Node): boolean {
  const parent = script.parentOf(node)
  return parent?.type === 'Property' && parent.key === node
}

function isLoad({ script }: Document, node: Node): boolean {
  const parent = script.parentOf(node)!
  return script.isJson || parent.type === 'ImportDeclaration' || requiredBy(parent) !== undefined
}

function replaceIn({ document: { editor, script }, node }: Mention, old: RegExp, text: string): void {
  editor.replace(node, script.sourceOf(node).replace(old, text))
}

function hookSetup(name: string, file: Path, mentions: Mention[], rows: Row[]): Setup {
  const old = new RegExp(`${name}/register(?:\\.js)?`, 'g')
  return {
    tool: 'Node',
    place: { file },
    line: `${REGISTER} instead of ${name}/register`,
    rows,
    oldPlugins: [{ package: name, rows, competes: true, remove: () => {} }],
    isWired: false,
    wire: () => mentions.forEach(mention => replaceIn(mention, old, REGISTER)),
  }
}

function readModuleAlias(owner: Package): Setup[] {
  const document = owner.manifest._moduleAliases ? owner.open(owner.manifestPath) : undefined
  if (!document) return []
  const manifest = exportOf(document)
  const config = owner.engine.importer(owner.importer).scope.owner?.config
  // `"@": "dist"` is for compiled code. `register` maps the sources' aliases to `outDir`, so the target becomes the
  // source folder.
  const sourceOf = (path: Path): Path => (config && owner.engine.outputs.sources(path, config)[0]) || path
  const rows = objectRows(manifest.get('_moduleAliases'), (key, target) => {
    const path = resolveFrom(owner.folder, target.text ?? '.')
    const row = tableRow(prefixMatcher(key), target, text => sourceOf(resolveFrom(owner.folder, text)))
    return { ...row, prefersOption: sourceOf(path) === path }
  })
  // module-alias tries the longest key first.
  rows.sort((a, b) => b.key.length - a.key.length)
  const folders = manifest.get('_moduleDirectories')
  if (!folders.isAbsent) rows.push({ ...opaqueRow(folders), key: '_moduleDirectories', cause: 'options' })
  const { mentions, isComplete } = findHook(owner, 'module-alias')
  const setup = hookSetup('module-alias', owner.manifestPath, mentions, rows)
  // After an interrupted run, the hook is already ours while the rows are still there.
  const isWired = !mentions.length && isComplete && filesMentioning(owner, new RegExp(REGISTER)).length > 0
  return [{ ...setup, isWired, cause: isWired || (isComplete && mentions.length) ? undefined : 'unreadable' }]
}

function readTsconfigPaths(owner: Package): Setup[] {
  const { mentions } = findHook(owner, 'tsconfig-paths')
  if (!mentions.length) return []
  const [{ document, node }] = mentions
  const config = join(owner.folder, 'tsconfig.json')
  const row = tsconfigRow('tsconfig-paths', document.script.placeOf(node), config, { ranksExactKeysLast: true })
  const rewrite: Row['rewrite'] = (specifier, ...rest) =>
    isBuiltin(specifier) ? undefined : row.rewrite(specifier, ...rest)
  const cause = filesMentioning(owner, REDIRECTED).length ? 'options' : undefined
  return [hookSetup('tsconfig-paths', document.script.path, mentions, [{ ...row, rewrite, cause }])]
}

function readTscAlias(owner: Package): Setup[] {
  const document = owner.open(owner.manifestPath)
  const scripts = document ? exportOf(document).get('scripts').entries() : []
  const uses = scripts.map(({ value }) => value).filter(value => value.text?.includes('tsc-alias'))
  if (!uses.length) return []
  const hasSettings = filesMentioning(owner, /"tsc-alias"\s*:\s*\{/).length > 0
  const hasKnownFlags = uses.every(({ text }) => !text!.replace(PLAIN_TSC_ALIAS, '').includes('tsc-alias'))
  const rows = [tsconfigRow('tsc-alias', uses[0].place, join(owner.folder, 'tsconfig.json'))]
  const wire = (): void =>
    uses.forEach(use => replaceIn({ document: document!, node: use.node! }, PLAIN_TSC_ALIAS, `${NAME} rewrite`))
  return [
    {
      tool: 'tsc',
      place: uses[0].place,
      line: `${NAME} rewrite instead of tsc-alias`,
      rows,
      oldPlugins: [{ package: 'tsc-alias', rows, competes: true, remove: () => {} }],
      isWired: false,
      wire,
      cause: hasKnownFlags && !hasSettings ? undefined : 'options',
      readsTypes: true,
    },
  ]
}
