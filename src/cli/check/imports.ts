import type { Scope } from '../../core/scopes.ts'
import type { Specifier, StyleSpecifier } from '../../edit/specifier.ts'
import type { Gitignore } from '../project/gitignore.ts'
import type { Source, StyleSource } from '../project/sources.ts'
import type { Workspace } from '../project/workspace.ts'
import type { Finding, Problem } from './findings.ts'
import { memo } from '../../core/memo.ts'
import { dirname } from '../../core/paths.ts'
import { PatternTable } from '../../core/sources/patterns.ts'
import { isPartial } from '../project/prefix.ts'
import { scriptRequests, styleRequests } from '../project/requests.ts'
import { Judge } from './judge.ts'

/** Collects the problems of imports as they are met. */
export class ImportChecker {
  /** `module` is set where a `declare module` may yet make the name exist. */
  private readonly found: { finding: Finding; module?: string }[] = []
  private readonly ambient = new PatternTable<true>()
  private readonly verdicts = new Map<Scope, Map<string, Problem | undefined>>()
  private readonly judge: Judge

  constructor(workspace: Workspace, gitignore: Gitignore) {
    this.judge = new Judge(workspace, gitignore)
  }

  add(source: Source, specifier: Specifier): void {
    const { text, kind, isPrefix, isRequire, isOptional } = specifier
    if (kind === 'ambient') return this.addAmbient(text)
    const { engine, path } = source
    const verdicts = memo(this.verdicts, engine.importer(path).scope, () => new Map())
    // The folder decides on relative paths, and on the configs of other tools that apply.
    const key = [dirname(path), kind, isPrefix, isRequire, text].join('\0')
    const problem = memo(verdicts, key, () => this.judge.problemOf(engine, path, text, scriptRequests(specifier)))
    if (!counts(problem, isOptional || kind === 'augmentation')) return
    const finding = { ...problem, place: source.placeOf(specifier) }
    this.found.push({ finding, module: isPartial(specifier) ? undefined : text })
  }

  addStyle(source: StyleSource, specifier: StyleSpecifier): void {
    const problem = this.judge.problemOf(source.engine, source.path, specifier.text, styleRequests(specifier))
    if (counts(problem, specifier.isOptional))
      this.found.push({ finding: { ...problem, place: source.placeOf(specifier) } })
  }

  /** `declare module '*.svg'` types the files that exist, and does not make a missing one appear. */
  addAmbient(name: string): void {
    if (name[0] !== '*') this.ambient.add(name, true)
  }

  /** Call at the end, since any file may declare a module. */
  findings(): Finding[] {
    return this.found.filter(({ module }) => !module || !this.ambient.match(module)).map(({ finding }) => finding)
  }
}

/** A file that may be absent must still be spelled right when it is there. */
function counts(problem: Problem | undefined, mayBeAbsent: boolean): problem is Problem {
  return problem !== undefined && (problem.code === 'case-mismatch' || !mayBeAbsent)
}
