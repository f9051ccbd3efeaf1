import type { Path } from '../../common/paths.ts'
import type { Alias, Aliases } from '../../project/aliases.ts'
import type { Workspace } from '../../project/workspace.ts'
import type { Finding } from './findings.ts'
import type { ImportsByFile } from './unused.ts'
import { memo } from '../../common/memo.ts'
import { basename, contains } from '../../common/paths.ts'
import { packageNameOf } from '../../common/specifier.ts'
import { CONFIG_NAMES } from '../../core/index.ts'
import { comparePlaces } from '../../project/aliases.ts'
import { ProjectIndex } from '../../project/project-index.ts'
import { isBuilt } from '../../project/sources.ts'
import { survey, surveyStyles } from '../../project/survey.ts'
import { checkAlias, isForBareRuntime } from './aliases.ts'
import { howToStart } from './first-use.ts'
import { findUnsupportedAliases } from './host-calls.ts'
import { ImportChecker } from './imports.ts'
import { findLeftoverAliases } from './module-alias.ts'
import { findUnused } from './unused.ts'

/** All findings, in the order of their files and lines. `paths` narrows the sources that are read. */
export function check(workspace: Workspace, paths: readonly string[] = []): { findings: Finding[]; sources: number } {
  const project = new ProjectIndex(workspace, paths)
  const checker = new ImportChecker(project)
  const packageNames = new Map<Alias, Set<string>>()
  const imports: ImportsByFile = new Map()
  const unsupported: Finding[] = []
  const { aliases, files: scripts } = survey(project, (source, specifier, alias) => {
    checker.add(source, specifier)
    if (!imports.has(source.path)) unsupported.push(...findUnsupportedAliases(source))
    memo(imports, source.path, () => []).push(specifier.text)
    const name = alias && packageNameOf(specifier.text)
    if (name) memo(packageNames, alias, () => new Set()).add(name)
  })
  const styles = surveyStyles(project, aliases, (source, specifier) => checker.addStyle(source, specifier))
  const read = [...new Set([...scripts, ...styles])]

  const ofImports = withoutBorrowedAliases(checker.findings(), aliases)
  markProposedAliases(workspace, aliases, ofImports)

  // The user cannot fix a generated or installed config.
  const isOwn = ({ place: { file } }: Alias): boolean =>
    !project.gitignore.covers(file, false) && !workspace.engine.isInstalled(file)
  const ofAliases: Finding[] = []
  const mayBeUnused: Alias[] = []
  for (const alias of aliases.all().filter(isOwn)) {
    if (isForBareRuntime(alias)) continue
    const findings = checkAlias(alias, aliases, packageNames.get(alias))
    ofAliases.push(...findings)
    const isInvalid = findings.some(({ code }) => code === 'invalid-pattern')
    if (!isInvalid && alias.rule.source !== 'baseUrl') mayBeUnused.push(alias)
  }
  // Only a run over the whole root can call an alias unused.
  const unused = paths.length ? [] : findUnused(project, mayBeUnused, imports)

  const findings: Finding[] = [
    ...ofAliases,
    ...unused.map((alias): Finding => {
      const fix = howToStart(workspace, alias, aliases.all(), imports)
      return { code: 'unused-alias', place: alias.place, rule: alias.rule, fix }
    }),
    ...withoutRepeatedTargets(ofImports, ofAliases),
    ...unsupported,
    ...findLeftoverAliases(project),
    ...configWarnings(workspace),
    ...project.skipped.map(({ cause, ...place }): Finding => ({ code: 'skipped-file', cause, place })),
    ...paths.flatMap(path => unreadPath(project, workspace.real(path), read) ?? []),
  ]
  return { findings: findings.sort((a, b) => comparePlaces(a.place, b.place)), sources: read.length }
}

/**
 * Drops "undeclared" findings for names that an app declares. An outside source may use the aliases of the app that
 * imports it.
 */
function withoutBorrowedAliases(findings: Finding[], aliases: Aliases): Finding[] {
  const uses = aliases.all().flatMap(alias => alias.uses)
  const apps = [...new Map(uses.map(use => [use.importer, use.engine]))]
  const isDeclared = (name: string): boolean =>
    apps.some(([importer, engine]) => engine.resolve(name, importer)?.kind === 'file')
  return findings.filter(
    finding => finding.code !== 'undeclared-alias' || finding.isSelfName || !isDeclared(finding.specifier),
  )
}

/** Marks the aliases that a fix proposes, so that they are not reported as unused. */
function markProposedAliases(workspace: Workspace, aliases: Aliases, findings: Finding[]): void {
  for (const finding of findings) {
    const fix = 'fix' in finding ? finding.fix : undefined
    if (fix?.kind === 'add-stars') aliases.of(fix.rule).isMatched = true
    if (fix?.kind !== 'other-specifier') continue
    const { file } = finding.place
    for (const { rule } of workspace.engineFor(file).matches(fix.specifier, file)) {
      aliases.of(rule).isMatched = true
    }
  }
}

/** Keeps one warning for each absent folder, however many imports lead there. */
function withoutRepeatedTargets(findings: Finding[], earlier: Finding[]): Finding[] {
  const absent = new Set(earlier.flatMap(finding => (finding.code === 'missing-target' ? finding.path : [])))
  const kept: Finding[] = []
  for (const finding of findings) {
    if (finding.code === 'missing-target') {
      if (absent.has(finding.path)) continue
      absent.add(finding.path)
    }
    kept.push(finding)
  }
  return kept
}

function configWarnings({ warnings }: Workspace): Finding[] {
  // A forgotten star has its own findings, which spare the names that another tool resolves.
  return warnings.flatMap(({ code, message, ...place }) => (code === 'forgotten-star' ? [] : { code, message, place }))
}

/** A finding for a path that the user named and that was not read. Without it, silence would look like a pass. */
function unreadPath(project: ProjectIndex, path: Path, read: Path[]): Finding | undefined {
  const declaresAliases = [...CONFIG_NAMES, 'package.json'].includes(basename(path))
  const isWithin = (file: Path): boolean => contains(path, file)
  if (declaresAliases || read.some(isWithin) || project.skipped.some(({ file }) => isWithin(file))) return undefined
  const cause = whyUnread(project, path)
  return { code: 'skipped-file', cause, isNamed: true, place: { file: path } }
}

function whyUnread({ workspace, gitignore }: ProjectIndex, path: Path): string {
  if (!workspace.disk.isFolder(path)) {
    return isBuilt(workspace, path) ? 'it is the output of a tsconfig' : 'files of its kind are not read'
  }
  return gitignore.covers(path, true) ? '.gitignore names it' : 'it has no source files'
}
