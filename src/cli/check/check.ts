import type { Alias } from '../project/aliases.ts'
import type { Workspace } from '../project/workspace.ts'
import type { Finding } from './findings.ts'
import { memo } from '../../core/memo.ts'
import { isDeclaration } from '../../core/scripts.ts'
import { packageNameOf } from '../../core/specifier.ts'
import { comparePlaces } from '../project/aliases.ts'
import { readTree } from '../project/files.ts'
import { readSources } from '../project/sources.ts'
import { survey } from '../project/survey.ts'
import { checkAliases } from './aliases.ts'
import { ImportChecker } from './imports.ts'

/** All findings, in the order of their files and lines. `paths` narrows the sources that are read. */
export function check(workspace: Workspace, paths: readonly string[] = []): { findings: Finding[]; sources: number } {
  const tree = readTree(workspace, paths)
  const checker = new ImportChecker(workspace, tree.gitignore)
  const imported = new Map<Alias, Set<string>>()
  const { aliases, sources } = survey(workspace, tree, (source, specifier, alias) => {
    checker.add(source, specifier)
    const name = alias && packageNameOf(specifier.text)
    if (name) memo(imported, alias, () => new Set()).add(name)
  })
  if (checker.findings().length) {
    // Modules are also declared in generated files, and outside the paths that were named.
    const whole = paths.length ? readTree(workspace) : tree
    const files = [...whole.ignored, ...(paths.length ? whole.files : [])].filter(isDeclaration)
    for (const { specifiers } of readSources(workspace, { files, skipped: [] })) {
      for (const { kind, text } of specifiers) if (kind === 'ambient') checker.addAmbient(text)
    }
  }
  // An alias that a fix proposes must not be called unused.
  for (const { place, ...problem } of checker.findings()) {
    const meant =
      'fix' in problem && problem.fix?.kind === 'respell'
        ? workspace.engineFor(place.file).matches(problem.fix.specifier, place.file)
        : []
    for (const { rule } of meant) aliases.of(rule).isMatched = true
  }
  const ofAliases = checkAliases(workspace, tree, aliases, imported, !paths.length)
  // One warning about an absent folder is enough, however many imports lead there.
  const absent = new Set<string>()
  const findings: Finding[] = [
    ...ofAliases.filter(finding => finding.code !== 'missing-target' || absent.add(finding.path)),
    ...checker
      .findings()
      .filter(finding => finding.code !== 'missing-target' || (!absent.has(finding.path) && absent.add(finding.path))),
    ...workspace.warnings.map(({ code, message, file, line, column }) => ({
      code,
      message,
      place: { file: workspace.disk.inner(file), line, column },
    })),
    ...tree.skipped.map(({ cause, ...place }): Finding => ({ code: 'skipped-file', cause, place })),
  ]
  return { findings: findings.sort((a, b) => comparePlaces(a.place, b.place)), sources }
}
