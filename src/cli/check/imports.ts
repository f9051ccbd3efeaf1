import type { Scope } from '../../core/index.ts'
import type { Specifier, StyleSpecifier } from '../../edit/specifier.ts'
import type { ProjectIndex } from '../../project/project-index.ts'
import type { Source, StyleSource } from '../../project/sources.ts'
import type { Finding, Problem } from './findings.ts'
import { memo } from '../../common/memo.ts'
import { dirname } from '../../common/paths.ts'
import { isPartial } from '../../project/partial-names.ts'
import { scriptRequests, styleRequests } from '../../project/requests.ts'
import { Judge } from './judge.ts'
import { findUnknownSelfName } from './self-name.ts'

/** Collects the problems of imports as they are read. */
export class ImportChecker {
  /** The findings so far. `module` is set if a `declare module` could still make the name exist. */
  private readonly found: { finding: Finding; module?: string }[] = []
  private readonly verdicts = new Map<Scope, Map<string, Problem | undefined>>()
  private readonly judge: Judge

  constructor(private readonly project: ProjectIndex) {
    this.judge = new Judge(project)
  }

  add(source: Source, specifier: Specifier): void {
    const { text, kind, isPrefix, isRequire, isOptional } = specifier
    if (kind === 'ambient') return
    const { engine, path } = source
    const verdicts = memo(this.verdicts, engine.importer(path).scope, () => new Map())
    // The folder is in the key, because relative paths and other tools' configs depend on it.
    const key = [dirname(path), kind, isPrefix, isRequire, text].join('\0')
    const problem =
      memo(verdicts, key, () => this.judge.problemOf(engine, path, text, scriptRequests(specifier))) ??
      (isPartial(specifier) ? undefined : findUnknownSelfName(engine, text, path))
    if (!counts(problem, isOptional || kind === 'augmentation')) return
    const finding = { ...problem, place: source.placeOf(specifier) }
    this.found.push({ finding, module: isPartial(specifier) ? undefined : text })
  }

  addStyle(source: StyleSource, specifier: StyleSpecifier): void {
    const problem = this.judge.problemOf(source.engine, source.path, specifier.text, styleRequests(specifier))
    if (counts(problem, specifier.isOptional))
      this.found.push({ finding: { ...problem, place: source.placeOf(specifier) } })
  }

  /** The findings, without those for modules that the project declares. */
  findings(): Finding[] {
    return this.found
      .filter(({ module }) => !module || !this.project.declaresModule(module))
      .map(({ finding }) => finding)
  }
}

/** Whether to report a problem. An optional file may be absent, but if it exists, its case must be right. */
function counts(problem: Problem | undefined, mayBeAbsent: boolean): problem is Problem {
  return problem !== undefined && (problem.code === 'case-mismatch' || !mayBeAbsent)
}
