// Sorts imports into groups. esbuild reads all imports of a group by one key of one config, and completes them in one
// way, so one real request can stand for the others.
import type { Path } from '../../common/paths.ts'
import type { Config, FileAnswer } from '../../core/index.ts'
import type { Adapter } from './adapter.ts'
import type { Request } from './host.ts'
import { memo } from '../../common/memo.ts'
import { dirname, extname, upTo } from '../../common/paths.ts'
import { hasScriptExtension } from '../../common/scripts.ts'
import { matchConfig } from '../../core/index.ts'
import { hostsConfigFor } from './settings.ts'

/** What decides how esbuild reads the imports of one importer. */
interface Reading {
  config: Config | undefined
  /** The text after the `*` of each key that has some. */
  keySuffixes: string[]
  /** Equal for importers with the same config and package. */
  id: number
}

/** The groups of one build. */
export class Groups {
  private readonly byImporter = new Map<Path, Reading | undefined>()
  private readonly readings = new Map<string, Reading>()
  private readonly loneStems = new Map<Path, boolean>()

  constructor(private readonly adapter: Adapter) {}

  /** The name of an import's group. Returns undefined if no other import can stand for this one. */
  of({ kind, path }: Request, importer: Path, answer: FileAnswer): string | undefined {
    const endings = path[0] === '.' ? undefined : this.endingsOf(answer)
    const reading = endings && memo(this.byImporter, importer, () => this.readingOf(importer))
    if (!reading) return undefined
    const match = reading.config && matchConfig(reading.config, path)
    // esbuild may refuse the first target, and reach the same file through a later target for this name only.
    if (match && match.targets.length > 1) return undefined
    const hostsTarget = match?.targets[0]?.path
    const startsElsewhere = hostsTarget !== undefined && hostsTarget !== answer.target
    // Between `@/*` and `@/*.css`, TypeScript takes the key that is listed first, and esbuild the longer.
    const keysMayTie = reading.keySuffixes.some(suffix => path.endsWith(suffix))
    if (startsElsewhere || keysMayTie) return undefined
    // A key that is not from a tsconfig may lead to several folders, as `imports` does for sources and for built files.
    const folder = hostsTarget === undefined ? dirname(answer.target) : ''
    return `${kind}\0${reading.id}\0${answer.rule.source}\0${answer.rule.key}\0${folder}\0${endings}`
  }

  /** Returns undefined if a `browser` field or `tsconfigRaw` may treat each name in its own way. */
  private readingOf(importer: Path): Reading | undefined {
    const { session, browserField, build } = this.adapter
    if (build.initialOptions.tsconfigRaw || browserField.covers(dirname(importer))) return undefined
    const config = hostsConfigFor(this.adapter, importer)
    const { packageFolder } = session.engine.importer(importer).scope
    return memo(this.readings, `${config?.path}\0${packageFolder}`, () => ({
      config,
      keySuffixes: config?.paths.flatMap(({ rule }) => rule.key.split('*')[1] || []) ?? [],
      id: this.readings.size,
    }))
  }

  /**
   * The extension as written and as found, such as `.js` and `.ts`. Returns undefined if another file could be meant.
   */
  private endingsOf({ target, linkPath: file, query }: FileAnswer): string | undefined {
    const written = hasScriptExtension(target) ? extname(target) : ''
    const stem = upTo(target, target.length - written.length)
    const found = file.slice(stem.length)
    const isInFolder = stem.endsWith('/') || found.includes('/')
    if (query || isInFolder || !file.startsWith(stem)) return undefined
    return memo(this.loneStems, stem, () => this.isLone(stem)) ? `${written}\0${found}` : undefined
  }

  private isLone(stem: Path): boolean {
    const { session, browserField } = this.adapter
    return !session.engine.disk.hasVariants(stem) && !browserField.covers(dirname(stem))
  }
}
