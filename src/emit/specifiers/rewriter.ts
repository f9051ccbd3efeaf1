// What an aliased specifier becomes in a file that no resolver of ours will see again.
import type { LiveEngine } from '../../core/live-engine.ts'
import type { Answer, FileAnswer, MissAnswer, PackageAnswer, Rule } from '../../core/types.ts'
import type { Reader } from './write.ts'
import { isCatchAll } from '../../core/decide.ts'
import { describeMiss } from '../../core/diagnostics/miss.ts'
import { warnOnce } from '../../core/diagnostics/report.ts'
import { describeAnswer } from '../../core/diagnostics/wording.ts'
import { isObject } from '../../core/disk/json.ts'
import { basename, dirname, isRelative, relative, withoutSlash } from '../../core/paths.ts'
import { patternsOf, rulesFor } from '../../core/sources/catalog.ts'
import { ANY } from '../../core/sources/patterns.ts'
import { subpathMapOf } from '../../core/sources/subpaths.ts'
import { packageNameOf, splitAt } from '../../core/specifier.ts'
import { isAliasResult, isDeadEnd, unreachableCopy } from './package-names.ts'
import { writeSpecifier } from './write.ts'

/** Nothing when the specifier is to stay as it is. */
export type Rewrite = { specifier: string } | { miss: string } | undefined

/** Those that the syntax of an import decides, or that load nothing. */
const KNOWN_CONDITIONS = ['default', 'types', 'import', 'require']
/** The `.png` of `logo.png`, before which a variant's mark goes. */
const WRITTEN_EXTENSION = /\.(?:[cm]?[jt]sx?|png|jpe?g|gif|webp)$/
/** What follows the stem in `types.d.ts`, `Button.ios.tsx` and `logo@2x.png`. */
const VARIANT_MARK = /^(?:\.d\.|\.(?:ios|android|native|web)\.|@[\d.]+x\.)/

/** Rewrites the specifiers of one file. */
export class Rewriter {
  /** In the core's spelling. */
  private readonly path: string

  constructor(
    private readonly engine: LiveEngine,
    private readonly importer: string,
    private readonly conditions: readonly string[],
    private readonly reader: Reader,
  ) {
    this.path = engine.importer(importer).path
  }

  rewrite(specifier: string): Rewrite {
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

  /** The fixed start of a computed specifier, if every value that may follow leads into one folder. */
  rewriteStart(start: string): string | undefined {
    const { engine, importer } = this
    if (!start.includes('/') || isRelative(start)) return undefined
    const patterns = rulesFor(engine, importer).flatMap(patternsOf)
    const hasNarrowerKey = patterns.some(pattern => pattern.startsWith(start) && pattern !== `${start}*`)
    const [match] = engine.matches(start + ANY, importer, this.conditions)
    if (hasNarrowerKey || !match || this.environmentConditions(match.rule).length) return undefined
    const paths = match.targets
      .flatMap(target => (target.kind === 'path' ? target.path : []))
      .filter(path => engine.disk.isFolder(dirname(path.split(ANY)[0])))
    const isOneFolder = paths.length === 1 && paths[0].indexOf(ANY) === paths[0].length - ANY.length
    return isOneFolder ? relative(dirname(this.path), paths[0]).slice(0, -ANY.length) : undefined
  }

  private toFile(specifier: string, { rule, target, linkPath, query }: FileAnswer): Rewrite {
    const { engine } = this
    // A target may bring a query of its own.
    const name = query && specifier.endsWith(query) ? specifier.slice(0, -query.length) : splitAt(specifier, '?')[0]
    const file = engine.disk.inner(linkPath)
    return { specifier: writeSpecifier({ engine, importer: this.path, name, rule, target, file }, this.reader) + query }
  }

  private toPackage(specifier: string, answer: PackageAnswer): Rewrite {
    const { disk, project } = this.engine
    const request = answer.request + answer.query
    if (isAliasResult(specifier, answer)) return undefined
    const wanted = unreachableCopy(this.engine, this.path, answer)
    if (answer.file && (wanted || isDeadEnd(this.engine, answer))) return this.toFile(specifier, answer.file)
    if (!wanted) return { specifier: request }
    const name = packageNameOf(answer.request)!
    // A name that stays the same and reaches nothing is reported by whoever loads it.
    if (request !== specifier || project.packages.find(name, dirname(this.path))) {
      const cause = `the name ${JSON.stringify(name)} does not reach ${disk.native(wanted)} from this file`
      warnOnce(`${this.importer}: ${JSON.stringify(specifier)} is left as it is, since ${cause}.`)
    }
    return undefined
  }

  /** A later tool may know a file that the matcher does not, or a package. */
  private toUnfound(specifier: string, { rule, final }: MissAnswer): Rewrite {
    const { engine, importer, conditions } = this
    const miss = (): Rewrite => ({ miss: describeMiss(engine, specifier, importer, conditions) })
    if (final) return miss()
    const [name, query] = splitAt(specifier, '?')
    const packageName = packageNameOf(name)
    if (packageName && engine.project.packages.find(packageName, dirname(this.path))) return undefined
    const target = engine
      .matches(name, importer, conditions)
      .flatMap(match => match.targets)
      .flatMap(candidate => (candidate.kind === 'path' ? candidate.path : []))
      .find(path => this.isKnownToLaterTool(withoutSlash(path)))
    if (!target) return isCatchAll(rule) ? undefined : miss()
    const aliased = { engine, importer: this.path, name, rule, target, file: undefined }
    return { specifier: writeSpecifier(aliased, this.reader) + query }
  }

  private isKnownToLaterTool(path: string): boolean {
    const isFile = this.engine.disk.file(dirname(path), basename(path)) !== undefined
    return isFile || this.hasVariant(path) || this.hasVariant(`${path}/index`)
  }

  private hasVariant(path: string): boolean {
    const stem = basename(path).replace(WRITTEN_EXTENSION, '')
    const entries = [...this.engine.disk.entries(dirname(path))]
    return entries.some(({ name }) => name.startsWith(stem) && VARIANT_MARK.test(name.slice(stem.length)))
  }

  /** Whether `imports` or `exports` would answer otherwise under a condition, such as `browser`, that only a later tool knows. */
  private dependsOnEnvironment(specifier: string, answer: Answer): boolean {
    const names = this.environmentConditions(answer.rule)
    if (!names.length) return false
    const environments = [names, ...names.map(name => [name])]
    return environments.some(environment => {
      const other = this.engine.resolve(specifier, this.importer, [...this.conditions, ...environment])
      return !other || describeAnswer(other) !== describeAnswer(answer)
    })
  }

  private environmentConditions({ source, key }: Rule): string[] {
    if (source !== 'imports' && source !== 'exports') return []
    const manifest = this.engine.project.packages.nearest(dirname(this.path))!
    const names = conditionsIn(subpathMapOf(manifest, source).entries[key])
    return names.filter(name => !KNOWN_CONDITIONS.includes(name))
  }
}

function conditionsIn(target: unknown): string[] {
  if (Array.isArray(target)) return target.flatMap(conditionsIn)
  return isObject(target) ? [...Object.keys(target), ...Object.values(target).flatMap(conditionsIn)] : []
}
