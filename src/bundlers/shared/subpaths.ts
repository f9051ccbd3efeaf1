// The settings by which a host reads `imports` and `exports` of package.json.
import type { Answer } from '../../core/index.ts'
import type { ImportRequest } from '../../host/import-request.ts'
import { Engine, isSubpathRule, manifestOf } from '../../core/index.ts'

/** The conditions of esbuild and Rolldown. A list of the user's replaces `module`, but not the platform. */
export function conditionsFor(
  platform = 'browser',
  listed?: readonly string[],
): Record<'import' | 'require', string[]> {
  const names = platform === 'neutral' ? (listed ?? []) : [platform, ...(listed ?? ['module'])]
  return { import: ['import', ...names], require: ['require', ...names] }
}

/** Each field is a name, or the names on the way to a nested field. */
export type SubpathFields = Partial<Record<'importsFields' | 'exportsFields', Iterable<string | string[]>>>

/** Whether the user has the host read another field of the importer's package.json than the one that gave our answer. */
export function prefersOtherField(
  engine: Engine,
  { importer }: ImportRequest,
  answer: Answer | undefined,
  fields: SubpathFields,
): boolean {
  if (!answer || !isSubpathRule(answer.rule)) return false
  const { source } = answer.rule
  const listed = fields[source === 'imports' ? 'importsFields' : 'exportsFields'] ?? []
  const data = manifestOf(engine, importer)?.data
  const first = [...listed].map(field => [field].flat()[0]).find(name => data?.[name] !== undefined)
  return first !== undefined && first !== source
}
