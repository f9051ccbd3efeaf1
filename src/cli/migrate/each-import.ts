// The loop of the migrations that edit only sources.
import type { Specifier } from '../../edit/specifier.ts'
import type { ProjectIndex } from '../../project/project-index.ts'
import type { Source } from '../../project/sources.ts'
import type { Migration, Plan, Reason } from './plan.ts'
import type { Site } from './proof.ts'
import { rewriteImports } from '../../edit/rewrite.ts'
import { withEdits } from '../../edit/text-file.ts'
import { ChangeSet } from '../../project/change-set.ts'
import { pinsPlatform, reachesSame } from './proof.ts'

/** A new name, or the reason to keep the old one. Undefined if the migration is not about this import. */
export type Decision = { name: string } | Reason | undefined

/** The `#` of `c#`, and the `%` of `100%`. Node and browsers read an import as a URL. */
const URL_SYNTAX = /(?!^)#|[%?]/g

const urlSyntaxIn = (name: string): number => name.match(URL_SYNTAX)?.length ?? 0

/** The first candidate that is proven to reach the same file. */
export function firstProven(site: Site, candidates: readonly string[], after = site.source.engine): Decision {
  const loadable = candidates.filter(candidate => urlSyntaxIn(candidate) <= urlSyntaxIn(site.specifier.text))
  const name = loadable.find(candidate => reachesSame(site, candidate, after))
  if (name === undefined) return { cause: loadable.length < candidates.length ? 'url-syntax' : 'differs' }
  return pinsPlatform(site, name, after) ? { cause: 'platform' } : { name }
}

/** Plans the edit of one source. */
export function renameIn(
  changes: ChangeSet,
  { file, specifiers }: Source,
  nameFor: (specifier: Specifier) => string | undefined,
): void {
  const rewritten = rewriteImports({ code: file.text, specifiers }, nameFor)
  if (rewritten) changes.put(withEdits(file, rewritten.edits), file)
}

/** Builds a migration. `prepare` is called once, and returns the function that decides on each import. */
export function forEachImport(prepare: (project: ProjectIndex) => (site: Site) => Decision): Migration {
  return project => {
    const decide = prepare(project)
    const plan: Plan = { changes: new ChangeSet(), left: [] }
    for (const source of project.sources()) {
      renameIn(plan.changes, source, specifier => {
        const decision = specifier.kind === 'ambient' ? undefined : decide({ source, specifier })
        if (!decision || 'name' in decision) return decision?.name
        plan.left.push({ place: source.placeOf(specifier), name: specifier.text, ...decision })
      })
    }
    return plan
  }
}
