import type { Alias, Aliases } from '../project/aliases.ts'
import type { Tree } from '../project/files.ts'
import type { Workspace } from '../project/workspace.ts'
import type { Finding } from './findings.ts'
import type { ImportsByFile } from './unused.ts'
import { memo } from '../../core/memo.ts'
import { basename, contains } from '../../core/paths.ts'
import { packageNameOf } from '../../core/specifier.ts'
import { CONFIG_NAMES } from '../../core/tsconfig/store.ts'
import { comparePlaces } from '../project/aliases.ts'
import { readTree } from '../project/files.ts'
import { isBuilt } from '../project/sources.ts'
import { survey, surveyStyles } from '../project/survey.ts'
import { checkAlias, isForBareRuntime } from './aliases.ts'
import { findAmbientModules } from './ambient.ts'
import { ImportChecker } from './imports.ts'
import { findLeftoverAliases } from './module-alias.ts'
import { findUnused } from './unused.ts'

/** All findings, in the order of their files and lines. `paths` narrows the sources that are read. */
export function check(workspace: Workspace, paths: readonly string[] = []): { findings: Finding[]; sources: number } {
  const tree = readTree(workspace, paths)
  const checker = new ImportChecker(workspace, tree.gitignore)
  const packageNames = new Map<Alias, Set<string>>()
  const imports: ImportsByFile = new Map()
  const { aliases, files: scripts } = survey(workspace, tree, (source, specifier, alias) => {
    checker.add(source, specifier)
    memo(imports, source.path, () => []).push(specifier.text)
    const name = alias && packageNameOf(specifier.text)
    if (name) memo(packageNames, alias, () => new Set()).add(name)
  })
  const styles = surveyStyles(workspace, tree, aliases, (source, specifier) => checker.addStyle(source, specifier))
  const read = [...new Set([...scripts, ...styles])]

  if (checker.findings().length) {
    const whole = paths.length ? readTree(workspace) : tree
    for (const name of findAmbientModules(workspace, whole)) checker.addAmbient(name)
  }
  const ofImports = withoutBorrowedAliases(checker.findings(), aliases)
  markProposedAliases(workspace, aliases, ofImports)

  // Nobody can mend a generated or installed config.
  const isOwn = ({ place: { file } }: Alias): boolean =>
    !tree.gitignore.covers(file, false) && !workspace.engine.project.isInstalled(file)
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
  const unused = paths.length ? [] : findUnused(workspace, tree, mayBeUnused, imports)

  const findings: Finding[] = [
    ...ofAliases,
    ...unused.map(({ place, rule }): Finding => ({ code: 'unused-alias', place, rule })),
    ...withoutRepeatedTargets(ofImports, ofAliases),
    ...findLeftoverAliases(workspace, tree),
    ...configWarnings(workspace),
    ...tree.skipped.map(({ cause, ...place }): Finding => ({ code: 'skipped-file', cause, place })),
    ...paths.flatMap(path => unreadPath(workspace, workspace.real(path), tree, read) ?? []),
  ]
  return { findings: findings.sort((a, b) => comparePlaces(a.place, b.place)), sources: read.length }
}

/** A source outside an app may use that app's aliases. Seen from above the app, nothing declares them for it. */
function withoutBorrowedAliases(findings: Finding[], aliases: Aliases): Finding[] {
  const uses = aliases.all().flatMap(alias => alias.uses)
  const apps = [...new Map(uses.map(use => [use.importer, use.engine]))]
  const isDeclared = (name: string): boolean =>
    apps.some(([importer, engine]) => engine.resolve(name, importer)?.kind === 'file')
  return findings.filter(finding => finding.code !== 'undeclared-alias' || !isDeclared(finding.specifier))
}

/** An alias that a fix proposes must not be called unused. */
function markProposedAliases(workspace: Workspace, aliases: Aliases, findings: Finding[]): void {
  for (const finding of findings) {
    if (!('fix' in finding) || finding.fix?.kind !== 'respell') continue
    const { file } = finding.place
    for (const { rule } of workspace.engineFor(file).matches(finding.fix.specifier, file)) {
      aliases.of(rule).isMatched = true
    }
  }
}

/** One warning about an absent folder is enough, however many imports lead there. */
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

function configWarnings({ warnings, disk }: Workspace): Finding[] {
  return warnings.map(({ code, message, file, line, column }) => ({
    code,
    message,
    place: { file: disk.inner(file), line, column },
  }))
}

/** Whoever names a path must not take silence for a pass. */
function unreadPath(workspace: Workspace, path: string, tree: Tree, read: string[]): Finding | undefined {
  const declaresAliases = [...CONFIG_NAMES, 'package.json'].includes(basename(path))
  const isWithin = (file: string): boolean => contains(path, file)
  if (declaresAliases || read.some(isWithin) || tree.skipped.some(({ file }) => isWithin(file))) return undefined
  const cause = whyUnread(workspace, path, tree)
  return { code: 'skipped-file', cause, isNamed: true, place: { file: path } }
}

function whyUnread(workspace: Workspace, path: string, { gitignore }: Tree): string {
  if (!workspace.disk.isFolder(path)) {
    return isBuilt(workspace, path) ? 'it is the output of a tsconfig' : 'files of its kind are not read'
  }
  return gitignore.covers(path, true) ? '.gitignore names it' : 'it holds no source'
}
