// The part that both rules share: it visits each import of the linted file.
import type { Site } from '../cli/migrate/proof.ts'
import type { Specifier } from '../edit/specifier.ts'
import type { Report, RuleContext, SourceCode } from './rule.ts'
import { AliasError } from '../common/errors.ts'
import { isAbsolute, toPath, withForwardSlashes } from '../common/paths.ts'
import { rename } from '../edit/splice.ts'
import { LintedProject, projectOf } from './project.ts'
import { specifiersIn } from './specifiers.ts'

/** What a rule has to say about one import. */
export interface Verdict extends Pick<Report, 'messageId' | 'data'> {
  /** The name that the fix writes. */
  name?: string
}

export const BROKEN_CONFIG = { brokenConfig: '{{cause}}' }

/** The file that each rule has seen last, so that the work and the reports that both would repeat happen once. */
let current: { sourceCode: SourceCode; project: LintedProject; isBroken: boolean } | undefined

export function visitImports(
  context: RuleContext,
  judge: (site: Site, project: LintedProject) => Verdict | undefined,
): Record<string, () => void> {
  const { sourceCode, filename, physicalFilename } = context
  // Code from standard input has no folder, and a block in a Markdown file is an example.
  if (!isAbsolute(withForwardSlashes(filename)) || filename !== physicalFilename) return {}
  const locOf = (start: number, end: number): Report['loc'] => ({
    start: sourceCode.getLocFromIndex(start),
    end: sourceCode.getLocFromIndex(end),
  })
  const report = (specifier: Specifier, { name, ...message }: Verdict): void => {
    const edit = name === undefined ? undefined : rename(sourceCode.text, specifier, name)
    const fix: Report['fix'] = edit && (fixer => fixer.replaceTextRange([edit.start, edit.end], edit.text))
    context.report({ ...message, loc: locOf(specifier.start - 1, specifier.end + 1), fix })
  }
  const run = (): void => {
    const file = toPath(filename)
    if (current?.sourceCode !== sourceCode) {
      current = { sourceCode, project: projectOf(file), isBroken: false }
      current.project.catchUp()
    }
    const { project, isBroken } = current
    const specifiers = specifiersIn(sourceCode, file)
    if (isBroken || !specifiers.length) return
    try {
      const engine = project.engineFor(project.workspace.disk.realFile(file))
      const { path, scope } = engine.importer(file)
      if (scope.installed || scope.owner?.reason === 'output') return
      for (const specifier of specifiers) {
        const verdict = judge({ source: { path, engine }, specifier }, project)
        if (verdict) report(specifier, verdict)
      }
    } catch (error) {
      if (!(error instanceof AliasError)) throw error
      current.isBroken = true
      context.report({ messageId: 'brokenConfig', data: { cause: error.message }, loc: locOf(0, 0) })
    }
  }
  return { 'Program:exit': run }
}
