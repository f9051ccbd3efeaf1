// Finds aliases in imported stylesheets. Tailwind, postcss-import and Sass read those from the disk, where no plugin
// can rewrite them.
import type { Path } from '../common/paths.ts'
import type { Engine } from '../core/index.ts'
import type { StyleSpecifier } from './specifier.ts'
import type { StyleAlias, StyleResolver } from './style-aliases.ts'
import { formatPlace } from '../common/errors.ts'
import { createLocator } from '../common/lines.ts'
import { memo } from '../common/memo.ts'
import { childOf, dirname, join, showFrom } from '../common/paths.ts'
import { isUrlOrVirtual, packageNameOf } from '../common/specifier.ts'
import { findStylesheet } from '../core/index.ts'
import { isInstalledName } from '../host/import-request.ts'
import { findPackageStyle } from '../host/package-files.ts'
import { aliasesAmong, styleTwinOf } from './style-aliases.ts'
import { findStyleSpecifiers } from './styles.ts'

/** A tool that copies imported stylesheets into their importer. */
export type Inliner = 'Tailwind' | 'postcss-import' | 'Sass' | 'Vite'

type Language = 'css' | 'sass'

export interface Stylesheet {
  file: Path
  code: string
  specifiers: StyleSpecifier[]
  aliases: StyleAlias[]
}

export interface NestedAlias extends StyleAlias {
  sheet: Stylesheet
}

/** Syntax that only Tailwind reads: `@import 'tailwindcss'`, `@apply`, `theme(…)` and so on. */
const TAILWIND_SYNTAX =
  /["']tailwindcss["'/]|@(?:tailwind|apply|reference|variant|plugin|config)\b|\btheme\(|--spacing\(/
/** `img/a.png`, which Tailwind treats as a relative path. It leaves `@/a.png` as it is. */
const REBASED_BY_TAILWIND = /^\w/

/** The imports between stylesheets. It reads each file once, so create a new graph when files may have changed. */
export class StyleGraph {
  private readonly sheets = new Map<string, Stylesheet>()
  private readonly imports = new Map<StyleSpecifier, Path | undefined>()

  constructor(private readonly resolver: StyleResolver) {}

  stylesheet(file: Path, code: string, specifiers = findStyleSpecifiers(code, file)): Stylesheet {
    return { file, code, specifiers, aliases: aliasesAmong(this.resolver, specifiers, file) }
  }

  read(file: Path): Stylesheet {
    // The module may be virtual, or just deleted.
    return memo(this.sheets, file, () => this.stylesheet(file, this.resolver.engine.disk.read(file) ?? ''))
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
    return !isInstalledName(this.resolver.engine, { specifier: specifier.text, importer: file })
  }

  private importedFile(sheet: Stylesheet, specifier: StyleSpecifier, language: Language): Path | undefined {
    const { engine } = this.resolver
    const { disk } = engine
    const alias = sheet.aliases.find(alias => alias.specifier === specifier)
    const folder = dirname(sheet.file)
    const text = (alias && styleTwinOf(engine, alias, sheet.file)) ?? specifier.text
    const found =
      alias?.answer.kind === 'file'
        ? alias.answer.path
        : (findStylesheet(disk, join(folder, text), language) ?? inLinkedPackage(engine, text, folder, language))
    const file = found && disk.realFile(found)
    return file && !engine.isInstalled(file) ? file : undefined
  }
}

export const usesTailwind = (sheets: Stylesheet[]): boolean => sheets.some(({ code }) => TAILWIND_SYNTAX.test(code))

export const isRebasedByTailwind = (url: string): boolean => REBASED_BY_TAILWIND.test(url)

/** The aliases that reach a file for us, but not for the inliner. */
export function misreadAliases(
  resolver: StyleResolver,
  entry: Path,
  nested: Stylesheet[],
  inliner: Inliner,
): NestedAlias[] {
  const aliases = nested.flatMap(sheet => sheet.aliases.map(alias => ({ ...alias, sheet })))
  return aliases.filter(alias => isMisread(resolver, entry, alias, inliner))
}

export function describeMisread(engine: Engine, entry: Path, alias: NestedAlias, inliner: Inliner): string {
  const { sheet, specifier } = alias
  const show = (file: Path): string => showFrom(engine.root, file)
  const place = formatPlace({ file: sheet.file, ...createLocator(sheet.code)(specifier.start) }, show)
  // postcss-import and Sass leave a relative URL as it is, so it would be looked up from the importer.
  const fix =
    specifier.kind !== 'url' || inliner === 'Tailwind' || inliner === 'Vite'
      ? `Write ${JSON.stringify(styleTwinOf(engine, alias, sheet.file))} in its place.`
      : `Use an alias that means the same in both files, or import this stylesheet from a script.`
  return `${place}: ${JSON.stringify(specifier.text)} will not reach its target, because ${inliner} copies this file into ${show(entry)} without asking for aliases. ${fix}`
}

function isMisread(resolver: StyleResolver, entry: Path, alias: StyleAlias, inliner: Inliner): boolean {
  const { specifier, request, answer } = alias
  if (answer.kind === 'missing' || answer.rule.source === 'appPackage') return false
  if (inliner === 'Vite') return true
  if (specifier.kind === 'url') {
    if (inliner === 'Tailwind' && isRebasedByTailwind(specifier.text)) return true
    const fromEntry = resolver.ask({ ...request, importer: entry })
    return answer.kind === 'file' && (fromEntry?.kind !== 'file' || fromEntry.path !== answer.path)
  }
  const isKnownToNode = ['imports', 'exports', 'selfName'].includes(answer.rule.source)
  // Sass asks the host for its imports, and CSS modules run after any inliner.
  if (inliner === 'Sass' || specifier.kind === 'composes') return false
  if (inliner === 'Tailwind') return specifier.kind === 'source' || !isKnownToNode
  // postcss-import may have been given a resolver, and itself reports an import that it cannot find.
  return specifier.kind === 'import' && !isKnownToNode && isInstalledName(resolver.engine, request)
}

/** The language of the stylesheet that a specifier imports. Sass leaves an import of `a.css` to the tool after it. */
function importedLanguage({ kind, text, requestType, isPrefix }: StyleSpecifier): string | undefined {
  if (kind !== 'import' || isPrefix || isUrlOrVirtual(text)) return undefined
  return text.endsWith('.css') ? 'css' : requestType
}

/** Finds a stylesheet in a workspace package. */
function inLinkedPackage(engine: Engine, request: string, folder: Path, language: Language): Path | undefined {
  const name = packageNameOf(request)
  const packageFolder = name && engine.packages.find(name, folder)
  if (!packageFolder || engine.isInstalled(childOf(engine.disk.real(packageFolder), 'package.json'))) return undefined
  return findPackageStyle(request, folder, language)
}
