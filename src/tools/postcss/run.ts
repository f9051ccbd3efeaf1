// One run of PostCSS on one stylesheet. Other plugins copy files into it, so its nodes are read in our turn and again
// at the end.
import type { ChildNode, Result, Root } from 'postcss'
import type { Path } from '../../common/paths.ts'
import type { Answer } from '../../core/index.ts'
import type { Inliner, NestedAlias } from '../../edit/nested-styles.ts'
import type { StyleAlias, StyleResolver } from '../../edit/style-aliases.ts'
import type { ImportRequest } from '../../host/import-request.ts'
import type { LiveEngine } from '../../host/live-engine.ts'
import type { Pipeline } from './pipeline.ts'
import { NAME } from '../../common/errors.ts'
import { toNative, toPath } from '../../common/paths.ts'
import { describeMiss } from '../../core/index.ts'
import { describeMisread, isRebasedByTailwind, misreadAliases, StyleGraph } from '../../edit/nested-styles.ts'
import { applyEdits } from '../../edit/splice.ts'
import { aliasesAmong, isSureMiss, twinEdits } from '../../edit/style-aliases.ts'
import { inStylesheet } from '../../edit/styles.ts'
import { isInstalledName } from '../../host/import-request.ts'
import { originOf, textOf } from './nodes.ts'

export class Run implements StyleResolver {
  private readonly entry: Path
  private readonly warnings = new Set<string>()
  private readonly importers = new Set<Path>()
  /** The nested file that each URL came from. Tailwind drops the nodes' sources when it minifies. */
  private readonly nestedUrls = new Map<string, Path>()

  constructor(
    readonly engine: LiveEngine,
    private readonly result: Result,
    private readonly pipeline: Pipeline,
  ) {
    // A stylesheet without a file counts as one in the working directory.
    this.entry = toPath(result.opts.from || '_.css')
  }

  ask({ specifier, importer, conditions, requestType }: ImportRequest): Answer | undefined {
    this.importers.add(importer)
    const resolve = (): Answer | undefined => this.engine.resolve(specifier, importer, conditions, requestType)
    const answer = resolve()
    if (answer?.kind !== 'missing') return answer
    this.engine.lookAgain(answer)
    return resolve()
  }

  /** Warns if Tailwind is listed before us. Call it before any plugin runs, since Tailwind removes its directives. */
  checkOrder(): void {
    if (!this.pipeline.hasTailwindBefore) return
    // There is no tree after a syntax error.
    this.result.root?.walkAtRules(node => {
      for (const { specifier, answer } of aliasesAmong(this, textOf(node)?.specifiers ?? [], this.entry)) {
        if (answer.kind !== 'file') continue
        this.warn(`Tailwind reads ${JSON.stringify(specifier.text)} first. List ${NAME}/postcss before it.`, node)
      }
    })
  }

  inTurn(root: Root): void {
    root.walk(node => this.rewrite(node, this.pipeline.rebases.inTurn))
    if (this.pipeline.hasTailwindAfter || this.pipeline.isPostcssImportNext) this.checkNested(root)
    this.reportConfigs()
  }

  atExit(root: Root): void {
    root.walk(node => this.rewrite(node, this.pipeline.rebases.atExit))
    this.reportConfigs()
  }

  private rewrite(node: ChildNode, isRebasedLater: boolean): void {
    const text = textOf(node)
    if (!text?.specifiers.length) return
    const origin = originOf(node) ?? this.entry
    const edits = text.specifiers.flatMap(specifier => {
      const importer = origin === this.entry ? (this.nestedUrls.get(specifier.text) ?? origin) : origin
      const aliases = aliasesAmong(this, [specifier], importer)
      for (const { request } of aliases.filter(isSureMiss)) {
        this.warn(describeMiss(this.engine, request.specifier, importer, request.conditions, request.requestType), node)
      }
      const isFromOwnFile = isRebasedLater && specifier.kind !== 'import' && specifier.kind !== 'composes'
      const base = isFromOwnFile && node.source?.input.file ? toPath(node.source.input.file) : this.entry
      return twinEdits(this.engine, text.code, aliases, base)
    })
    if (edits.length) text.write(applyEdits(text.code, edits))
  }

  private checkNested(root: Root): void {
    const graph = new StyleGraph(this)
    const code = root.toString()
    const nested = graph.nestedIn(graph.stylesheet(this.entry, code, inStylesheet(code, 'css')), 'css')
    const describe = (alias: NestedAlias, inliner: Inliner): string =>
      describeMisread(this.engine, this.entry, alias, inliner)
    const { isPostcssImportNext, hasTailwindAfter } = this.pipeline
    if (isPostcssImportNext) {
      // postcss-import keeps each node's source, so URLs are corrected at the exit.
      const imports = misreadAliases(this, this.entry, nested, 'postcss-import').filter(alias => !isUrl(alias))
      for (const alias of imports) this.warn(describe(alias, 'postcss-import'))
    }
    if (!hasTailwindAfter) return
    const urls = nested.flatMap(sheet => sheet.aliases.filter(isUrl))
    for (const alias of misreadAliases(this, this.entry, nested, 'Tailwind')) {
      const { kind, text } = alias.specifier
      const isLoaded = kind === 'script' || kind === 'import'
      if (kind === 'import' && isPostcssImportNext) continue
      if (isUrl(alias) && !isRebasedByTailwind(text) && hasOneMeaning(alias, urls)) {
        this.nestedUrls.set(text, alias.sheet.file)
      } else if (isLoaded && !isInstalledName(this.engine, alias.request)) {
        // Tailwind would now fail without naming the file or a fix, and warnings would be lost.
        throw root.error(describe(alias, 'Tailwind'), { plugin: NAME })
      } else {
        this.warn(describe(alias, 'Tailwind'))
      }
    }
  }

  private warn(text: string, node?: ChildNode): void {
    if (this.warnings.has(text)) return
    this.warnings.add(text)
    this.result.warn(text, { node, plugin: NAME })
  }

  /** Declares the configs as dependencies, so that a watcher or a cache runs the stylesheet again after an edit. */
  private reportConfigs(): void {
    const { messages, opts } = this.result
    const configs = new Map([...this.importers].flatMap(importer => this.engine.configsFor(importer)))
    for (const [path, text] of configs) {
      const file = toNative(path)
      const isNew = text !== undefined && !messages.some(message => message.file === file)
      if (isNew) messages.push({ type: 'dependency', plugin: NAME, file, parent: opts.from })
    }
    this.importers.clear()
  }
}

const isUrl = ({ specifier }: StyleAlias): boolean => specifier.kind === 'url'

function hasOneMeaning(alias: StyleAlias, urls: StyleAlias[]): boolean {
  const fileOf = ({ answer }: StyleAlias): Path | undefined => (answer.kind === 'file' ? answer.path : undefined)
  return urls.every(other => other.specifier.text !== alias.specifier.text || fileOf(other) === fileOf(alias))
}
