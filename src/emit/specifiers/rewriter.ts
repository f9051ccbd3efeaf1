// Rewrites an aliased specifier in a file that none of our resolvers will see again.
import type { Path } from '../../common/paths.ts'
import type { Answer, FileAnswer, MissAnswer, PackageAnswer } from '../../core/index.ts'
import type { LiveEngine } from '../../host/live-engine.ts'
import type { Reader } from './write.ts'
import { basename, childOf, dirname, toNative, withoutSlash } from '../../common/paths.ts'
import { warnOnce } from '../../common/report.ts'
import { packageNameOf, splitAt } from '../../common/specifier.ts'
import { describeAnswer, describeMiss, isCatchAll } from '../../core/index.ts'
import { endingIn, narrowerKeyWarning } from './narrower-keys.ts'
import { isAliasResult, isDeadEnd, unreachableCopy } from './package-names.ts'
import { environmentConditions, relativePrefix } from './prefix.ts'
import { writeSpecifier } from './write.ts'

/** A new specifier, or an error message. Undefined if the specifier stays as it is. */
export type Rewrite = { specifier: string } | { miss: string } | undefined

/** The `.png` of `logo.png`. A variant's suffix goes before it. */
const WRITTEN_EXTENSION = /\.(?:[cm]?[jt]sx?|png|jpe?g|gif|webp)$/
/** What follows the stem in `types.d.ts`, `Button.ios.tsx` and `logo@2x.png`. */
const VARIANT_MARK = /^(?:\.d\.|\.(?:ios|android|native|web)\.|@[\d.]+x\.)/

/** Rewrites the specifiers of one file. */
export class Rewriter {
  /** The importer with links followed. */
  private readonly path: Path

  constructor(
    private readonly engine: LiveEngine,
    private readonly importer: Path,
    private readonly conditions: readonly string[],
    private readonly reader: Reader,
  ) {
    this.path = engine.importer(importer).path
  }

  rewrite({ text: specifier, isPrefix, ending }: { text: string; isPrefix?: boolean; ending?: string }): Rewrite {
    if (isPrefix) return this.toPrefix(specifier, ending)
    const answer = this.engine.answer(specifier, this.importer, this.conditions)
    if (!answer || this.dependsOnEnvironment(specifier, answer)) return undefined
    switch (answer.kind) {
      case 'file':
        return this.toFile(specifier, answer)
      case 'package':
        return this.toPackage(specifier, answer)
      case 'external':
        return { specifier: answer.url }
      case 'missing':
        return this.toUnfound(specifier, answer)
    }
  }

  private toPrefix(start: string, ending: string | undefined): Rewrite {
    const { engine, path, conditions } = this
    const warning = narrowerKeyWarning(engine, { start, mayEndAs: endingIn(ending) }, path, conditions)
    if (warning) warnOnce(warning)
    const specifier = warning ? undefined : relativePrefix(engine, start, path, conditions)
    return specifier === undefined ? undefined : { specifier }
  }

  private toFile(specifier: string, { rule, target, linkPath: file, query }: FileAnswer): Rewrite {
    const { engine } = this
    // A target may add its own query.
    const name = query && specifier.endsWith(query) ? specifier.slice(0, -query.length) : splitAt(specifier, '?')[0]

    return { specifier: writeSpecifier({ engine, importer: this.path, name, rule, target, file }, this.reader) + query }
  }

  private toPackage(specifier: string, answer: PackageAnswer): Rewrite {
    const request = answer.request + answer.query
    if (isAliasResult(specifier, answer)) return undefined
    const wanted = unreachableCopy(this.engine, this.path, answer)
    if (answer.file && (wanted || isDeadEnd(this.engine, answer))) return this.toFile(specifier, answer.file)
    if (!wanted) return { specifier: request }
    const name = packageNameOf(answer.request)!
    // If the name stays the same and reaches nothing, the tool that loads it reports the error.
    if (request !== specifier || this.engine.packages.find(name, dirname(this.path))) {
      const cause = `the name ${JSON.stringify(name)} does not reach ${toNative(wanted)} from this file`
      warnOnce(`${toNative(this.importer)}: ${JSON.stringify(specifier)} is left as it is, since ${cause}.`)
    }
    return undefined
  }

  /** Rewrites a miss. A later tool may know a file that the matcher does not, or a package. */
  private toUnfound(specifier: string, { rule, final }: MissAnswer): Rewrite {
    const { engine, importer, conditions } = this
    const miss = (): Rewrite => ({ miss: describeMiss(engine, specifier, importer, conditions) })
    if (final) return miss()
    const [name, query] = splitAt(specifier, '?')
    const packageName = packageNameOf(name)
    if (packageName && engine.packages.find(packageName, dirname(this.path))) return undefined
    const target = engine
      .matches(name, importer, conditions)
      .flatMap(match => match.targets)
      .flatMap(candidate => (candidate.kind === 'path' ? candidate.path : []))
      .find(path => this.isKnownToLaterTool(withoutSlash(path)))
    if (!target) return isCatchAll(rule) ? undefined : miss()
    const aliased = { engine, importer: this.path, name, rule, target, file: undefined }
    return { specifier: writeSpecifier(aliased, this.reader) + query }
  }

  private isKnownToLaterTool(path: Path): boolean {
    const isFile = this.engine.disk.file(path) !== undefined
    return isFile || this.hasVariant(path) || this.hasVariant(childOf(path, 'index'))
  }

  private hasVariant(path: Path): boolean {
    const stem = basename(path).replace(WRITTEN_EXTENSION, '')
    const entries = this.engine.disk.entriesStartingWith(dirname(path), stem)
    return entries.some(({ name }) => VARIANT_MARK.test(name.slice(stem.length)))
  }

  /**
   * Whether `imports` or `exports` would answer differently under a condition, such as `browser`, that only a later
   * tool knows.
   */
  private dependsOnEnvironment(specifier: string, answer: Answer): boolean {
    const names = environmentConditions(this.engine, answer.rule, this.importer)
    if (!names.length) return false
    const environments = [names, ...names.map(name => [name])]
    return environments.some(environment => {
      const other = this.engine.resolve(specifier, this.importer, [...this.conditions, ...environment])
      return !other || describeAnswer(other) !== describeAnswer(answer)
    })
  }
}
