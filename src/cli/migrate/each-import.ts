// The frame of the migrations that edit sources only.
import type { Change } from '../../edit/replace.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { Tree } from '../project/files.ts'
import type { Source } from '../project/sources.ts'
import type { Workspace } from '../project/workspace.ts'
import type { Migration, Plan, Reason } from './plan.ts'
import type { Site } from './proof.ts'
import { rename } from '../../edit/splice.ts'
import { withEdits } from '../../edit/text-file.ts'
import { readSources } from '../project/sources.ts'
import { pinsPlatform, reachesSame } from './proof.ts'

/** Nothing for an import that the migration is not about. */
export type Decision = { name: string } | Reason | undefined

/** The first of the candidates that is shown to reach the same file. */
export function firstProven(site: Site, candidates: readonly string[], after = site.source.engine): Decision {
  const name = candidates.find(candidate => reachesSame(site, candidate, after))
  if (name === undefined) return { cause: 'differs' }
  return pinsPlatform(site, name, after) ? { cause: 'platform' } : { name }
}

export function renameIn({ file, specifiers }: Source, names: ReadonlyMap<Specifier, string>): Change[] {
  const edits = specifiers.flatMap(specifier => {
    const name = names.get(specifier) ?? specifier.text
    return name === specifier.text ? [] : rename(file.text, specifier, name)
  })
  return edits.length ? [{ before: file, after: withEdits(file, edits) }] : []
}

/** `prepare` is called once, and returns what decides on each import. */
export function forEachImport(prepare: (workspace: Workspace, tree: Tree) => (site: Site) => Decision): Migration {
  return (workspace, tree) => {
    const decide = prepare(workspace, tree)
    const plan: Plan = { changes: [], left: [] }
    for (const source of readSources(workspace, tree)) {
      const names = new Map<Specifier, string>()
      for (const specifier of source.specifiers) {
        const decision = specifier.kind === 'ambient' ? undefined : decide({ source, specifier })
        if (!decision) continue
        if ('name' in decision) names.set(specifier, decision.name)
        else plan.left.push({ place: source.placeOf(specifier), name: specifier.text, ...decision })
      }
      plan.changes.push(...renameIn(source, names))
    }
    return plan
  }
}
