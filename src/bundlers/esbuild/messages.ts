// What esbuild hears from us besides paths and code: warnings, errors, paths to watch, and the places in its messages.
import type { BuildResult, Location, OnLoadResult, OnResolveResult, PartialMessage } from 'esbuild'
import type { Edit } from '../../edit/splice.ts'
import type { Adapter } from './adapter.ts'
import type { Script } from './script.ts'
import { AliasError, NAME } from '../../core/diagnostics/errors.ts'
import { addNew } from '../../core/memo.ts'
import { applyEdits } from '../../edit/splice.ts'

const { resolve } = process.getBuiltinModule('node:path')

type Result = OnLoadResult & OnResolveResult

/** As esbuild counts lines. */
const AFTER_LINE_END = /(?<=[\n\u2028\u2029]|\r(?!\n))/

/** Joins two lists. Returns undefined if both are empty, to spare esbuild the work. */
function joined<Item>(first: Item[] = [], second: Item[]): Item[] | undefined {
  return first.length || second.length ? [...first, ...second] : undefined
}

/** For one build. */
export class Messages {
  private readonly watchedFolders = new Set<string>()
  private readonly watchedConfigs = new Set<string>()
  private readonly warnedOf = new Set<string>()
  private readonly edited = new Map<string, { code: string; edits: Edit[] }>()

  constructor(private readonly adapter: Adapter) {}

  /** The first file that shows a problem stands for all others. */
  warnOnce(problem: string, text: string): void {
    if (addNew(this.warnedOf, [problem]).length) this.adapter.session.warn(text)
  }

  noteEdits({ file, code }: Script, edits: Edit[]): void {
    this.edited.set(file, { code, edits })
  }

  /**
   * Gives a hook's result, or its error, the warnings and the paths to watch that are new.
   * With `maySendAlone`, those go even where the hook declines.
   */
  async deliver(pending: Promise<Result | undefined>, maySendAlone = false): Promise<Result | undefined> {
    const { session } = this.adapter
    const result = await pending.catch(asResult)
    if (!result && !maySendAlone) return undefined
    const { disk } = session.engine
    const unseen = (paths: Map<string, unknown>, seen: Set<string>): string[] =>
      paths.size === seen.size ? [] : addNew(seen, paths.keys()).map(path => disk.native(path))
    const news = {
      warnings: joined(result?.warnings, this.takeWarnings()),
      watchDirs: joined(result?.watchDirs, unseen(disk.listings, this.watchedFolders)),
      watchFiles: joined(result?.watchFiles, unseen(disk.configs, this.watchedConfigs)),
    }
    return result || news.warnings || news.watchDirs || news.watchFiles ? { ...result, ...news } : undefined
  }

  async finish({ errors, warnings }: BuildResult): Promise<void> {
    for (const { location, notes } of [...errors, ...warnings]) {
      for (const place of [location, ...notes.map(note => note.location)]) if (place) this.restore(place)
    }
    // No result could carry these. esbuild would print what `onEnd` returns only for a context, so we print them.
    const late = this.takeWarnings().map(({ text }) => ({
      id: '',
      pluginName: NAME,
      text: text!,
      location: null,
      notes: [],
      detail: undefined,
    }))
    warnings.push(...late)
    const { esbuild, initialOptions } = this.adapter.build
    if (!late.length || ['silent', 'error'].includes(initialOptions.logLevel ?? '')) return
    const color = initialOptions.color ?? process.stderr.isTTY
    process.stderr.write((await esbuild.formatMessages(late, { kind: 'warning', color })).join(''))
  }

  private takeWarnings(): PartialMessage[] {
    return this.adapter.session.takeWarnings().map(text => ({ text }))
  }

  /** Turns a place in our text into the place in the user's. esbuild counts columns in bytes. */
  private restore(location: Location): void {
    const script = this.edited.get(resolve(this.adapter.build.initialOptions.absWorkingDir ?? '', location.file))
    if (!script) return
    const lines = script.code.split(AFTER_LINE_END)
    const lineStart = lines.slice(0, location.line - 1).join('').length
    const line = lines[location.line - 1]?.replace(/[\r\n\u2028\u2029]/g, '') ?? ''
    const edits = script.edits
      .map(({ start, end, text }) => ({ start: start - lineStart, end: end - lineStart, text }))
      .filter(({ start }) => start >= 0 && start < line.length)
      .sort((a, b) => a.start - b.start)
    if (applyEdits(line, edits) !== location.lineText) return
    const originalColumn = (column: number): number => {
      let original = column
      for (const { start, end, text } of edits) {
        const isBehind = original > Buffer.byteLength(line.slice(0, start))
        if (isBehind) original -= Buffer.byteLength(text) - Buffer.byteLength(line.slice(start, end))
      }
      return original
    }
    const [start, end] = [location.column, location.column + location.length].map(originalColumn)
    Object.assign(location, { lineText: line, column: start, length: end - start })
  }
}

function asResult(error: unknown): Result {
  const isUsersFault = error instanceof AliasError || (error instanceof Error && 'code' in error)
  if (!isUsersFault) throw error
  return { errors: [{ text: error.message }] }
}
