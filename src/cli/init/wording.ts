import type { Hold, Plan } from './plan.ts'
import type { Cause, Row, Setup } from './setup.ts'
import type { Survey } from './survey.ts'
import { relative } from '../../common/paths.ts'
import { ANY } from '../../common/patterns.ts'
import { quote } from '../terminal.ts'
import { isPath } from './setup.ts'

/** Each text completes "…, because". `at` is the place and `name` the import that the hold is about. */
const CAUSES: Record<Cause, (at: string, name: string) => string> = {
  unreadable: () => 'only running the code would tell what it is',
  'beside-unreadable': at => `what stands at ${at} cannot be read, and might take its place`,
  shared: () => 'other code in the file uses it too',
  merged: () => 'this config is merged with another',
  expression: () => 'no key of "paths" says the same',
  glob: () => 'it is a glob. List the folders as targets of the key "*" in "paths"',
  relative: () => 'this tool starts a relative target at each importer',
  stub: () => 'it is a stub',
  swap: () => 'it swaps a package',
  'for-dependency': () => 'no source imports it, so it may be meant for a dependency',
  conflict: at => `${at} gives it another target`,
  differs: (at, name) => `${name} at ${at} would no longer reach the same file`,
  'out-of-reach': (at, name) => `${name} at ${at} is resolved where no plugin is asked`,
  imported: at => `the config is imported at ${at}`,
  framework: () => 'it is a setting of the framework. Remove by hand what only repeats "paths"',
  recipe: () => 'its config is not one that "init" edits',
  options: () => 'it has settings that need a decision. See docs/switching.md',
  'resolver-taken': () =>
    'another resolver or a preset may need the option. Use moduleNameMapper() instead, as in docs/jest.md',
  'old-version': () => 'this version of the tool is too old',
  'old-resolution': () => 'under "moduleResolution": "node10", our import may not work without "esModuleInterop"',
}

/** The causes for which an alias rightly stays with its tool, so the user has nothing to do. */
const BELONGS_TO_TOOL: Cause[] = ['stub', 'swap', 'expression']

/** Describes the aliases that stay with their tool, and what the user must do by hand. */
export function describeHolds(plan: Plan, survey: Survey): { kept: string[]; byHand: string[] } {
  const { workspace } = survey.owner
  const because = ({ cause, place, name = '' }: Hold): string =>
    CAUSES[cause](place ? workspace.showPlace(place) : '', quote(name.replaceAll(ANY, '*')))
  const [kept, byHand] = [new Set<string>(), new Set<string>()]
  for (const setup of survey.setups) {
    const block = plan.blocked.get(setup)
    if (block) byHand.add(`${workspace.showPlace(setup.place)}: ${notSetUp(setup, block, because(block))}`)
    for (const row of setup.rows) {
      const hold = plan.held.get(row)
      if (!hold || hold.isImplied) continue
      const text = `${workspace.showPlace(row.place)}: ${quote(shortened(row.key))} stays, because ${because(hold)}.`
      if (BELONGS_TO_TOOL.includes(hold.cause)) kept.add(text)
      else byHand.add(text + suggestion(survey, row))
    }
  }
  return { kept: [...kept], byHand: [...byHand] }
}

function notSetUp({ tool, line }: Setup, { cause, isImplied }: Hold, because: string): string {
  const reason = cause === 'unreadable' ? 'no safe place for the line can be found without running the code' : because
  const why = isImplied ? ' while its present plugin stays' : `, because ${reason}`
  return `${tool} is not set up${why}.\n  add: ${line}`
}

const MAX_LENGTH = 50

function shortened(source: string): string {
  const line = source.replace(/\s+/g, ' ')
  return line.length > MAX_LENGTH ? `${line.slice(0, MAX_LENGTH)}…` : line
}

/** The row as an entry of `paths`, unless that key is already declared. */
function suggestion({ mappings, owner }: Survey, row: Row): string {
  const { engine, importer } = owner
  const base = engine.importer(importer).scope.owner?.config.baseUrl ?? owner.folder
  const lines = mappings.get(row)!.flatMap(({ pattern, targets }) => {
    if (engine.matches(pattern.replace('*', ANY), importer).some(({ rule }) => rule.key === pattern)) return []
    const written = targets.map(target => (isPath(target) ? relative(base, target).replace(ANY, '*') : '<its target>'))
    return [`${quote(pattern)}: [${written.map(quote).join(', ')}]`]
  })
  return lines.length ? `\n  in "paths": ${lines.join(', ')}` : ''
}
