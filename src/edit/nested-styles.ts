// Tailwind, postcss-import and Sass read imported stylesheets from the disk, where no plugin can rewrite them.
import type { Engine } from '../core/engine.ts'
import type { StyleSpecifier } from './specifier.ts'
import type { StyleAlias, StyleResolver } from './style-aliases.ts'
import { formatPlace } from '../core/diagnostics/errors.ts'
import { decode, positionAt } from '../core/disk/text.ts'
import { memo } from '../core/memo.ts'
import { dirname, join, relative } from '../core/paths.ts'
import { findStylesheet } from '../core/request-types.ts'
import { isUrlOrVirtual, packageNameOf } from '../core/specifier.ts'
import { aliasesAmong, namesPackage, twinOf } from './style-aliases.ts'
import { resolveInPackage } from './style-packages.ts'
import { findStyleSpecifiers } from './styles.ts'

/** A tool that copies imported stylesheets into their importer. */
export type Inliner = 'Tailwind' | 'postcss-import' | 'Sass' | 'Vite'

type Language = 'css' | 'sass'

export interface Stylesheet {
  /** Native. */
  file: string
  code: string
  specifiers: StyleSpecifier[]
  aliases: StyleAlias[]
}

export interface NestedAlias extends StyleAlias {
  sheet: Stylesheet
}

/** What only Tailwind reads: `@import 'tailwindcss'`, `@apply`, `theme(…)` and the like. */
const TAILWIND_SYNTAX =
  /["']tailwindcss["'/]|@(?:tailwind|apply|reference|variant|plugin|config)\b|\btheme\(|--spacing\(/
/** `img/a.png`, which Tailwind takes for a relative path. It leaves `@/a.png` as it is. */
const REBASED_BY_TAILWIND = /^\w/
/** The `./` of `./src/a.css`. */
const LEADING_DOT = /^\.\//

/** Reads each stylesheet once, so one is made anew when files may have changed. */
export class StyleGraph {
  private readonly sheets = new Map<string, Stylesheet>()
  private readonly imports = new Map<StyleSpecifier, string | undefined>()

  constructor(private readonly resolver: StyleResolver) {}

  stylesheet(file: string, code: string, specifiers = findStyleSpecifiers(code, file)): Stylesheet {
    return { file, code, specifiers, aliases: aliasesAmong(this.resolver, specifiers, file) }
  }

  read(file: string): Stylesheet {
    const { system } = this.resolver.engine.disk
    // A module may be virtual, or just deleted.
    return memo(this.sheets, file, () => this.stylesheet(file, system.stat(file) ? decode(system.read(file)) : ''))
  }

  /** The stylesheets of one language that `entry` imports, at any depth. Installed ones are left out. */
  nestedIn(entry: Stylesheet, language: Language, { onlyRelative = false } = {}): Stylesheet[] {
    const found = new Map([[entry.file, entry]])
    for (const sheet of found.values()) {
      for (const specifier of sheet.specifiers.filter(specifier => importedLanguage(specifier) === language)) {
        if (onlyRelative && !this.isRelative(sheet, specifier)) continue
        const file = memo(this.imports, specifier, () => this.importedFile(sheet, specifier, language))
        if (file && !found.has(file)) found.set(file, this.read(file))
      }
    }
    return [...found.values()].slice(1)
  }

  private isRelative({ aliases, file }: Stylesheet, specifier: StyleSpecifier): boolean {
    if (aliases.some(alias => alias.specifier === specifier)) return false
    return !namesPackage(this.resolver.engine, { specifier: specifier.text, importer: file })
  }

  private importedFile(sheet: Stylesheet, specifier: StyleSpecifier, language: Language): string | undefined {
    const { engine } = this.resolver
    const { disk, project } = engine
    const alias = sheet.aliases.find(alias => alias.specifier === specifier)
    const folder = dirname(disk.inner(sheet.file))
    const text = (alias && twinOf(engine, alias, sheet.file)) ?? specifier.text
    const found =
      alias?.answer.kind === 'file'
        ? disk.inner(alias.answer.path)
        : (findStylesheet(disk, join(folder, text), language) ?? inLinkedPackage(engine, text, folder, language))
    const file = found && disk.realFile(found)
    return file && !project.isInstalled(file) ? disk.native(file) : undefined
  }
}

export const usesTailwind = (sheets: Stylesheet[]): boolean => sheets.some(({ code }) => TAILWIND_SYNTAX.test(code))

export const isRebasedByTailwind = (url: string): boolean => REBASED_BY_TAILWIND.test(url)

/** The aliases that reach a file, and that the inliner would not follow there. */
export function misreadAliases(
  resolver: StyleResolver,
  entry: string,
  nested: Stylesheet[],
  inliner: Inliner,
): NestedAlias[] {
  const aliases = nested.flatMap(sheet => sheet.aliases.map(alias => ({ ...alias, sheet })))
  return aliases.filter(alias => isMisread(resolver, entry, alias, inliner))
}

export function describeMisread(engine: Engine, entry: string, alias: NestedAlias, inliner: Inliner): string {
  const { disk, project } = engine
  const { sheet, specifier } = alias
  const show = (file: string): string => relative(project.settings.root, disk.inner(file)).replace(LEADING_DOT, '')
  const place = formatPlace({ file: show(sheet.file), ...positionAt(sheet.code, specifier.start) })
  // The other two leave a relative URL as it is, to be looked up from the importer.
  const fix =
    specifier.kind !== 'url' || inliner === 'Tailwind' || inliner === 'Vite'
      ? `Write ${JSON.stringify(twinOf(engine, alias, sheet.file))} in its place.`
      : `Use an alias that means the same in both files, or import this stylesheet from a script.`
  return `${place}: ${JSON.stringify(specifier.text)} will not reach its target, because ${inliner} copies this file into ${show(entry)} without asking for aliases. ${fix}`
}

function isMisread(resolver: StyleResolver, entry: string, alias: StyleAlias, inliner: Inliner): boolean {
  const { specifier, request, answer } = alias
  if (answer.kind === 'missing' || answer.rule.source === 'appPackage') return false
  if (inliner === 'Vite') return true
  if (specifier.kind === 'url') {
    if (inliner === 'Tailwind' && isRebasedByTailwind(specifier.text)) return true
    const fromEntry = resolver.ask({ ...request, importer: entry })
    return answer.kind === 'file' && (fromEntry?.kind !== 'file' || fromEntry.path !== answer.path)
  }
  const isKnownToNode = ['imports', 'exports', 'selfName'].includes(answer.rule.source)
  // Sass asks the host for its imports, and CSS modules come after any inliner.
  if (inliner === 'Sass' || specifier.kind === 'composes') return false
  if (inliner === 'Tailwind') return specifier.kind === 'source' || !isKnownToNode
  // postcss-import may have been given a resolver, and fails by name on an import that it cannot find.
  return specifier.kind === 'import' && !isKnownToNode && namesPackage(resolver.engine, request)
}

/** Sass leaves an import of `a.css` to the tool after it. */
function importedLanguage({ kind, text, requestType, isPrefix }: StyleSpecifier): string | undefined {
  if (kind !== 'import' || isPrefix || isUrlOrVirtual(text)) return undefined
  return text.endsWith('.css') ? 'css' : requestType
}

/** A stylesheet of a workspace's package. */
function inLinkedPackage(
  { disk, project }: Engine,
  request: string,
  folder: string,
  language: Language,
): string | undefined {
  const name = packageNameOf(request)
  const packageFolder = name && project.packages.find(name, folder)
  if (!packageFolder || project.isInstalled(`${disk.real(packageFolder)}/package.json`)) return undefined
  const file = resolveInPackage(request, disk.native(folder), language)
  return file && disk.inner(file)
}
