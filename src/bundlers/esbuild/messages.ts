// Passes warnings, errors and paths to watch to esbuild, and corrects the positions in esbuild's own messages.
import type { BuildResult, Location, OnLoadResult, OnResolveResult, PartialMessage } from 'esbuild'
import type { NativePath, Path } from '../../common/paths.ts'
import type { Edit } from '../../edit/splice.ts'
import type { Adapter } from './adapter.ts'
import type { Script } from './script.ts'
import { AliasError, NAME } from '../../common/errors.ts'
import { addNew } from '../../common/memo.ts'
import { toNative, toPath } from '../../common/paths.ts'
import { applyEdits } from '../../edit/splice.ts'

type Result = OnLoadResult & OnResolveResult

/** Splits text into lines where esbuild does. */
const AFTER_LINE_END = /(?<=[\n\u2028\u2029]|\r(?!\n))/

/** Joins two lists. Returns undefined if both are empty, to spare esbuild the work. */
function joined<Item>(first: Item[] = [], second: Item[]): Item[] | undefined {
  return first.length || second.length ? [...first, ...second] : undefined
}

/** Collects the messages of one build. */
export class Messages {
  private readonly watchedFolders = new Set<Path>()
  private readonly watchedConfigs = new Set<Path>()
  private readonly warnedOf = new Set<string>()
  private readonly edited = new Map<Path, { code: string; edits: Edit[] }>()

  constructor(private readonly adapter: Adapter) {}

  /** Warns about each kind of problem once, for the first file that has it. */
  warnOnce(problem: string, text: string): void {
    if (addNew(this.warnedOf, [problem]).length) this.adapter.session.warn(text)
  }

  noteEdits({ file, code }: Script, edits: Edit[]): void {
    this.edited.set(file, { code, edits })
  }

  /**
   * Adds new warnings and new paths to watch to a hook's result or error. With `maySendAlone`, they are sent even if
   * the hook declines.
   */
  async deliver(pending: Promise<Result | undefined>, maySendAlone = false): Promise<Result | undefined> {
    const { session } = this.adapter
    const result = await pending.catch(asResult)
    if (!result && !maySendAlone) return undefined
    const { folders, configs } = session.engine.consulted
    const unseen = (paths: ReadonlyMap<Path, unknown>, seen: Set<Path>): NativePath[] =>
      paths.size === seen.size ? [] : addNew(seen, paths.keys()).map(path => toNative(path))
    const news = {
      warnings: joined(result?.warnings, this.takeWarnings()),
      watchDirs: joined(result?.watchDirs, unseen(folders, this.watchedFolders)),
      watchFiles: joined(result?.watchFiles, unseen(configs, this.watchedConfigs)),
    }
    return result || news.warnings || news.watchDirs || news.watchFiles ? { ...result, ...news } : undefined
  }

  async finish({ errors, warnings }: BuildResult): Promise<void> {
    for (const { location, notes } of [...errors, ...warnings]) {
      for (const place of [location, ...notes.map(note => note.location)]) if (place) this.restore(place)
    }
    // These warnings came too late for a hook's result. esbuild prints the result of `onEnd` only for a context, so we
    // print them.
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

  /** Turns a position in our rewritten text into the position in the user's text. esbuild counts columns in bytes. */
  private restore(location: Location): void {
    const script = this.edited.get(
      toPath(location.file, toPath(this.adapter.build.initialOptions.absWorkingDir ?? '.')),
    )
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
