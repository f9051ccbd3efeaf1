import type { Engine } from '../../core/engine.ts'
import type { Place } from '../../core/diagnostics/errors.ts'
import type { Scope } from '../../core/scopes.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { Gitignore } from '../project/gitignore.ts'
import type { Reach } from '../project/reach.ts'
import type { Source } from '../project/sources.ts'
import type { Workspace } from '../project/workspace.ts'
import type { Finding, Problem } from './findings.ts'
import { rulesFor } from '../../core/sources/catalog.ts'
import { isCatchAll } from '../../core/decide.ts'
import { memo } from '../../core/memo.ts'
import { contains, dirname, isRelative, resolveFrom } from '../../core/paths.ts'
import { PatternTable } from '../../core/sources/patterns.ts'
import { isBare, isUrlOrVirtual } from '../../core/specifier.ts'
import { conditionsOf } from '../project/conditions.ts'
import { namesPackage } from '../project/packages.ts'
import { isPartial } from '../project/prefix.ts'
import { reach } from '../project/reach.ts'
import { Spellings } from './case.ts'
import { hasFileForHost, hasTypesPackage, reachesUnderOtherConditions, ToolConfigs, ungenerated } from './excuses.ts'
import { findFix } from './fixes.ts'

/** No package can be named so. */
const ALIAS_LIKE = /^(?:[@~]\/|#)/

/** Judges imports as they are met. A missing package or relative file is not about aliases, and is left to the host. */
export class ImportChecker {
  private readonly suspects: { problem: Problem; text: string; place: Place }[] = []
  private readonly ambient = new PatternTable<true>()
  private readonly verdicts = new Map<Scope, Map<string, Problem | undefined>>()
  private readonly spellings: Spellings
  private readonly toolConfigs: ToolConfigs

  constructor(
    private readonly workspace: Workspace,
    private readonly gitignore: Gitignore,
  ) {
    this.spellings = new Spellings(workspace.disk, workspace.root)
    this.toolConfigs = new ToolConfigs(workspace)
  }

  add(source: Source, specifier: Specifier): void {
    const { text, kind } = specifier
    if (kind === 'ambient') return this.addAmbient(text)
    // `loader!file` is webpack's.
    if (isPartial(specifier) || text.includes('!')) return
    const { engine, path } = source
    const problem = this.isPlainlySound(engine, specifier, path)
      ? undefined
      : isRelative(text)
        ? this.judge(engine, specifier, path)
        : memo(
            memo(this.verdicts, engine.importer(path).scope, () => new Map()),
            `${specifier.isRequire} ${text}`,
            () => this.judge(engine, specifier, path),
          )
    const mayBeAbsent = specifier.isOptional || kind === 'augmentation'
    if (problem && (problem.code === 'case-mismatch' || !mayBeAbsent))
      this.suspects.push({ problem, text, place: source.placeOf(specifier) })
  }

  /** `declare module '*.svg'` types the files that exist, and does not make a missing one appear. */
  addAmbient(name: string): void {
    if (name[0] !== '*') this.ambient.add(name, true)
  }

  /** Call at the end, since any file may declare a module. */
  findings(): Finding[] {
    return this.suspects
      .filter(({ text }) => !this.ambient.match(text))
      .map(({ problem, place }) => ({ ...problem, place }))
  }

  /** Most imports end here, without a trace. Where the disk ignores case, finding a file proves too little. */
  private isPlainlySound(engine: Engine, specifier: Specifier, importer: string): boolean {
    if (engine.disk.system.ignoresCase) return false
    const answer = engine.resolve(specifier.text, importer, conditionsOf(specifier))
    if (answer) return answer.kind !== 'missing'
    return (
      isRelative(specifier.text) &&
      engine.project.probe.find({ kind: 'path', path: resolveFrom(dirname(importer), specifier.text) }) !== undefined
    )
  }

  private judge(engine: Engine, written: Specifier, importer: string): Problem | undefined {
    const specifier = written.text
    const conditions = conditionsOf(written)
    const reached = reach(engine, specifier, importer, conditions)
    const { answer, code, declaration } = reached
    const isBlocked = answer?.kind === 'missing' && answer.final
    if (answer?.kind === 'package' || answer?.kind === 'external') return undefined
    if (
      !code &&
      !isBlocked &&
      (isUrlOrVirtual(specifier) ||
        namesPackage(engine, specifier, importer) ||
        hasTypesPackage(engine, specifier, importer))
    )
      return undefined
    const mismatch = this.spellings.mismatch(specifier, reached)
    if (mismatch)
      return {
        code: 'case-mismatch',
        specifier,
        file: mismatch.file,
        fix: mismatch.specifier === specifier ? undefined : { kind: 'respell', specifier: mismatch.specifier },
      }
    if (
      code ||
      declaration ||
      !isBare(specifier) ||
      hasFileForHost(engine, reached) ||
      reachesUnderOtherConditions(engine, specifier, importer, conditions)
    )
      return undefined

    const rule =
      answer && (!isCatchAll(answer.rule) || this.startsInOwnFolder(engine, specifier, importer))
        ? answer.rule
        : undefined
    const generated = rule && ungenerated(engine, this.gitignore, importer, reached)
    if (generated) return { code: 'missing-target', name: specifier, path: generated }
    // A key such as `@*` takes every scoped name, those of virtual modules too.
    const isKeyed = rule && !/^[@~$]\*$/.test(rule.key)
    if (!isKeyed && this.mayBeDeclaredElsewhere(engine, specifier, importer, reached)) return undefined
    const fix = findFix(engine, specifier, importer, conditions, reached)
    const isMeantAsAlias =
      isKeyed ||
      ALIAS_LIKE.test(specifier) ||
      (fix && fix.kind !== 'similar-file') ||
      this.startsInOwnFolder(engine, specifier, importer)
    if (!isMeantAsAlias) return undefined
    return { code: 'unresolved-import', specifier, rule, aim: reached.targets[0]?.path, fix }
  }

  /** With `baseUrl`, `components/x` is a file if the project has that folder, and else may be any virtual module. */
  private startsInOwnFolder(engine: Engine, specifier: string, importer: string): boolean {
    const [first, second] = specifier.split('/')
    return (
      second !== undefined &&
      engine
        .matches(first, importer)
        .some(({ targets }) => targets.some(target => target.kind === 'path' && engine.disk.isFolder(target.path)))
    )
  }

  private mayBeDeclaredElsewhere(engine: Engine, specifier: string, importer: string, { trace }: Reach): boolean {
    const { disk, warnings } = this.workspace
    const config = trace.importer.scope.owner?.config
    // Frameworks generate the config that holds their aliases.
    const lacksConfig = warnings.some(
      ({ code, file }) =>
        code === 'missing-config' &&
        (contains(dirname(disk.inner(file)), importer) || disk.inner(file) === config?.path),
    )
    const declaresNone = specifier[0] !== '#' && !rulesFor(engine, importer).length
    return lacksConfig || declaresNone || this.toolConfigs.mention(specifier, importer)
  }
}
