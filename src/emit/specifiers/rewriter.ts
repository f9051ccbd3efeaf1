// What an aliased specifier becomes in a file that no resolver of ours will see again.
import type { Answer, FileAnswer, PackageAnswer, PathTarget } from '../../core/types.ts'
import type { LiveEngine } from '../../core/live-engine.ts'
import { patternsOf, rulesFor } from '../../core/sources/catalog.ts'
import { isCatchAll } from '../../core/decide.ts'
import { isObject } from '../../core/disk/json.ts'
import { describeMiss } from '../../core/diagnostics/miss.ts'
import { basename, dirname, isRelative, relative, withoutSlash } from '../../core/paths.ts'
import { ANY } from '../../core/sources/patterns.ts'
import { subpathMapOf } from '../../core/sources/subpaths.ts'
import { packageNameOf, splitAt } from '../../core/specifier.ts'
import { describeAnswer } from '../../core/diagnostics/wording.ts'
import { warnOnce } from '../../core/diagnostics/report.ts'
import { spellFile } from './spelling.ts'

/** Nothing when the specifier is to stay as it is. */
export type Rewrite = { specifier: string } | { miss: string } | undefined

const conditionNames = (value: unknown): string[] =>
  typeof value === 'object' && value
    ? [...(isObject(value) ? Object.keys(value) : []), ...Object.values(value).flatMap(conditionNames)]
    : []

export class Rewriter {
  private readonly folder: string

  /** `readIn` says where the new specifiers will be resolved: among the `sources`, or perhaps in compiled `output`. */
  constructor(
    private readonly engine: LiveEngine,
    private readonly importer: string,
    private readonly conditions: readonly string[],
    private readonly readIn: 'sources' | 'output',
  ) {
    this.folder = dirname(engine.importer(importer).path)
  }

  rewrite(specifier: string): Rewrite {
    const answer = this.engine.answer(specifier, this.importer, this.conditions)
    if (!answer || this.dependsOnEnvironment(specifier, answer)) return undefined
    if (answer.kind === 'missing')
      return answer.final ? this.miss(specifier) : this.rewriteUnfound(specifier, isCatchAll(answer.rule))
    const rewritten =
      answer.kind === 'file'
        ? this.toFile(specifier, answer)
        : answer.kind === 'package'
          ? this.toPackage(specifier, answer)
          : answer.url
    return rewritten === undefined ? undefined : { specifier: rewritten }
  }

  /** The fixed start of a computed specifier, if every value that may follow leads into one folder. */
  rewriteStart(start: string): string | undefined {
    const { engine, importer } = this
    if (
      !start.includes('/') ||
      isRelative(start) ||
      rulesFor(engine, importer)
        .flatMap(patternsOf)
        .some(pattern => pattern.startsWith(start) && pattern !== `${start}*`)
    )
      return undefined
    const [match] = engine.matches(start + ANY, importer, this.conditions)
    if (!match || this.namesConditions(match.rule).length) return undefined
    const paths = match.targets.flatMap(target =>
      target.kind === 'path' && engine.disk.isFolder(dirname(target.path.split(ANY)[0])) ? [target.path] : [],
    )
    return paths.length === 1 && paths[0].indexOf(ANY) === paths[0].length - 1
      ? relative(this.folder, paths[0]).slice(0, -1)
      : undefined
  }

  private toFile(specifier: string, answer: FileAnswer): string {
    const { engine, importer } = this
    const name = specifier.endsWith(answer.query)
      ? specifier.slice(0, specifier.length - answer.query.length)
      : splitAt(specifier, '?')[0]
    const file = engine.disk.inner(answer.linkPath)
    if (this.readIn === 'sources') return relative(this.folder, file) + answer.query
    const suffixes = engine.importer(importer).scope.owner?.config.moduleSuffixes
    const target = this.pathTargets(name).find(
      candidate => engine.project.probe.find(candidate, suffixes) === file,
    ) ?? { kind: 'path', path: file }
    const spelled = spellFile(engine, name, importer, target, file)
    return (engine.project.isInstalled(file) ? this.asPackagePath(spelled, file) : spelled) + answer.query
  }

  /** A path into `node_modules` breaks when the output moves, where the package's name does not. */
  private asPackagePath(spelled: string, file: string): string {
    const { packages } = this.engine.project
    const request = spelled.split('/node_modules/').at(-1)!
    const name = packageNameOf(request)
    const folder = name && packages.find(name, this.folder)
    return folder && file.startsWith(`${folder}/`) && !packages.manifest(folder)?.data.exports ? request : spelled
  }

  private toPackage(specifier: string, { request, from, query }: PackageAnswer): string | undefined {
    const { disk, project } = this.engine
    const name = packageNameOf(request)
    const [wanted, seen] = [disk.inner(from), this.folder]
      .map(folder => name && project.packages.find(name, folder))
      .map(folder => folder && disk.real(folder))
    if (!wanted || wanted === seen) return request + query
    if (seen || request + query !== specifier)
      warnOnce(
        `${this.importer}: ${JSON.stringify(specifier)} is left as it is, since the name ${JSON.stringify(name)} does not reach ${disk.native(wanted)} from this file.`,
      )
    return undefined
  }

  /** A later tool may know a file that the matcher does not: `types.d.ts`, `Button.ios.tsx`, `logo@2x.png`, or a package. */
  private rewriteUnfound(specifier: string, matchesAnyName: boolean): Rewrite {
    const { disk, project } = this.engine
    const [name, query] = splitAt(specifier, '?')
    const packageName = packageNameOf(name)
    if (packageName && project.packages.find(packageName, this.folder)) return undefined
    const hasVariant = (path: string): boolean => {
      const stem = basename(path).replace(/\.(?:[cm]?jsx?|png|jpe?g|gif|webp)$/, '')
      return [...disk.entries(dirname(path))].some(
        entry =>
          entry.name.startsWith(stem) &&
          /^(?:\.d\.|\.(?:ios|android|native|web)\.|@[\d.]+x\.)/.test(entry.name.slice(stem.length)),
      )
    }
    const found = this.pathTargets(name)
      .map(target => withoutSlash(target.path))
      .find(path => hasVariant(path) || hasVariant(`${path}/index`) || disk.file(dirname(path), basename(path)))
    if (found) return { specifier: relative(this.folder, found) + query }
    return matchesAnyName ? undefined : this.miss(specifier)
  }

  private miss(specifier: string): Rewrite {
    return { miss: describeMiss(this.engine, specifier, this.importer, this.conditions) }
  }

  private pathTargets(name: string): PathTarget[] {
    return this.engine
      .matches(name, this.importer, this.conditions)
      .flatMap(match => match.targets)
      .filter(target => target.kind === 'path')
  }

  /** Whether `imports` or `exports` would answer otherwise under a condition, such as `browser`, that only a later tool knows. */
  private dependsOnEnvironment(specifier: string, answer: Answer): boolean {
    const names = this.namesConditions(answer.rule)
    return [names, ...names.map(name => [name])].some(more => {
      const other = more.length ? this.engine.resolve(specifier, this.importer, [...this.conditions, ...more]) : answer
      return !other || describeAnswer(other) !== describeAnswer(answer)
    })
  }

  private namesConditions({ source, key }: Answer['rule']): string[] {
    if (source !== 'imports' && source !== 'exports') return []
    const manifest = this.engine.project.packages.nearest(this.folder)!
    return conditionNames(subpathMapOf(manifest, source).entries[key]).filter(
      name => !['default', 'types', 'import', 'require'].includes(name),
    )
  }
}
