// A browser adds no extension and tries no second target. So besides the folders, the map lists each import that needs
// either.
import type { Path } from '../../common/paths.ts'
import type { Target } from '../../core/index.ts'
import type { Format, Table } from './table.ts'
import { memo } from '../../common/memo.ts'
import { append, extname, isAbsolute, isRelative } from '../../common/paths.ts'
import { ANY, PatternTable } from '../../common/patterns.ts'
import { isDeclaration, isTypeScript } from '../../common/scripts.ts'
import { asUrl, compiledName, writesJavaScript } from '../../emit/specifiers/file-names.ts'
import { ProjectIndex } from '../../project/project-index.ts'
import { noteSkipped } from '../notes.ts'
import { quote } from '../terminal.ts'
import { fromRoot, nameOf, noteConditions, presentTargets, rowsOf } from './table.ts'

type Entries = Map<string, string | null>

export const importmap: Format = table => {
  const imports = declaredEntries(table)
  const scopes = new Map<string, Entries>()
  addImportsInUse(table, imports, scopes)
  const scopeObjects = [...scopes].map(([scope, entries]) => [scope, Object.fromEntries(entries)])
  const map = {
    imports: Object.fromEntries(imports),
    scopes: scopes.size ? Object.fromEntries(scopeObjects) : undefined,
  }
  // The map is pasted into a <script>, so a `</script>` in a name must be escaped.
  return JSON.stringify(map, null, 2).replaceAll('<', '\\u003c')
}

function declaredEntries(table: Table): Entries {
  const entries: Entries = new Map()
  for (const row of rowsOf(table)) {
    const { pattern } = row
    noteConditions(table, row)
    const [target, ...others] = presentTargets(table, row)
    if (target?.kind === 'package') {
      table.cannot(
        `${quote(pattern)} leads to the package ${quote(target.request)}, which has no URL. Add one by hand.`,
      )
      continue
    }
    const address = target ? addressOfTarget(table, target) : null
    if (!pattern.includes('*')) {
      const namesFolder = target?.kind === 'path' && table.engine.disk.isFolder(target.path)
      if (!namesFolder) entries.set(pattern, address)
      continue
    }
    const swapsFolders = pattern.endsWith('/*') && (address === null || address.endsWith(`/${ANY}`))
    if (swapsFolders) entries.set(pattern.slice(0, -1), address && address.slice(0, -1))
    if (swapsFolders && !others.length) continue
    const cause = swapsFolders ? 'has fallback targets' : 'does not map a folder to a folder'
    table.cannot(`${nameOf(row)} ${cause}. The imports that use it now are listed one by one.`)
  }
  return entries
}

function addressOfTarget(table: Table, target: Exclude<Target, { kind: 'package' }>): string {
  return target.kind === 'url' ? target.url.replace('*', ANY) : addressOf(table, target.path)
}

function addImportsInUse(table: Table, imports: Entries, scopes: Map<string, Entries>): void {
  const { workspace, conditions } = table
  const declared = new PatternTable<string | null>()
  for (const [key, address] of imports) {
    if (key.endsWith('/')) declared.addWildcard(key, '', address)
    else declared.addExact(key, address)
  }
  const addressFor = (specifier: string, importer: Path): string | undefined => {
    const answer = workspace.engineFor(importer).resolve(specifier, importer, conditions)
    if (answer?.kind === 'external') return answer.url
    if (answer?.kind !== 'file') return undefined
    return addressOf(table, answer.linkPath) + answer.query
  }
  const project = new ProjectIndex(workspace)
  for (const { path, specifiers } of project.sources()) {
    for (const { text, kind } of isDeclaration(path) ? [] : specifiers) {
      if (kind !== 'import' && kind !== 'dynamic') continue
      if (isRelative(text) && !extname(`/${text}`))
        table.cannot(
          'Some relative imports have no extension, which a browser does not add. "migrate add-extensions" does.',
        )
      const address = isRelative(text) ? undefined : addressFor(text, path)
      if (address === undefined) continue
      const match = declared.match(text)
      const mapped = match?.value && match.value + (match.captured ?? '')
      // An importer under another config may get another file than the app does.
      const needsScope = address !== addressFor(text, table.importer)
      if (needsScope) memo(scopes, addressOf(table, path), (): Entries => new Map()).set(text, address)
      else if (address !== mapped) imports.set(text, address)
    }
  }
  noteSkipped(workspace, project.skipped)
}

/** The URL of the file that the browser runs: the compiler's output, if there is one. */
function addressOf(table: Table, path: Path): string {
  const { engine } = table
  if (isAbsolute(fromRoot(table, path)))
    table.cannot('A target on another drive has only a file: URL, which a page from a server cannot load.')
  const source = path.endsWith(ANY) ? append(path, '.ts') : path
  const config = engine.importer(source).scope.owner?.config
  const compiled = compiledName(path, config)
  const isCompiled = writesJavaScript(config) && config.counts(source) && config.includes(source)
  const output = isCompiled ? engine.outputs.emitted(compiled, config, config.outDir) : undefined
  if (output) return asUrl(fromRoot(table, output))
  if (!isTypeScript(path)) return asUrl(fromRoot(table, path))
  table.cannot(
    'A browser cannot run TypeScript. The map names the .js files that tsc writes beside the sources; set "outDir" to have them elsewhere.',
  )
  return asUrl(fromRoot(table, compiled))
}
