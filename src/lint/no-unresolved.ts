import type { Site } from '../cli/migrate/proof.ts'
import type { Verdict } from './each-import.ts'
import type { LintRule, RuleContext } from './rule.ts'
import { describe } from '../cli/check/wording.ts'
import { isBare } from '../common/specifier.ts'
import { conditionsOf } from '../host/import-request.ts'
import { namesPackage } from '../project/packages.ts'
import { scriptRequests } from '../project/requests.ts'
import { BROKEN_CONFIG, visitImports } from './each-import.ts'
import { LintedProject } from './project.ts'

export const noUnresolved: LintRule = {
  meta: {
    type: 'problem',
    docs: { description: 'Report an aliased import that reaches no file' },
    schema: [],
    messages: { unresolved: '{{cause}} {{fix}}', ...BROKEN_CONFIG },
  },
  create: (context: RuleContext) => visitImports(context, judgeImport),
}

function judgeImport(site: Site, project: LintedProject): Verdict | undefined {
  if (isPlainlyFine(site)) return undefined
  const { source, specifier } = site
  const problem = project.fromSurvey(({ judge, index }) => {
    const found = judge.problemOf(source.engine, source.path, specifier.text, scriptRequests(specifier))
    return found?.code === 'unresolved-import' && !index.declaresModule(specifier.text) ? found : undefined
  })
  if (!problem) return undefined
  const [cause, fix] = describe(problem, project.workspace)
  return { messageId: 'unresolved', data: { cause, fix } }
}

/** The quick test that nearly all imports pass. It spares the survey of the whole project. */
function isPlainlyFine({ source: { engine, path }, specifier }: Site): boolean {
  const { text, kind, isOptional } = specifier
  if (!isBare(text) || isOptional || kind === 'augmentation') return true
  const answer = engine.resolve(text, path, conditionsOf(specifier))
  return answer ? answer.kind !== 'missing' : namesPackage(engine, text, path)
}
