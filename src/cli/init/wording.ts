import type { Hold, Plan } from './plan.ts'
import type { Cause, Row, Setup } from './setup.ts'
import type { Survey } from './survey.ts'
import { NAME } from '../../common/errors.ts'
import { memo } from '../../common/memo.ts'
import { relative } from '../../common/paths.ts'
import { ANY } from '../../common/patterns.ts'
import { quote } from '../terminal.ts'
import { BELONGS_TO_TOOL, isPath } from './setup.ts'
import { WHOLE_CONFIG } from './tools/common.ts'

/** Each text completes "…, because". `at` is the place and `name` the import that the hold is about. */
const CAUSES: Record<Cause, (at: string, name: string) => string> = {
  unreadable: () => 'its value is known only when the config runs',
  'beside-unreadable': at => `the code at ${at} cannot be read, and might match the same imports`,
  shared: () => 'other code in the file uses it too',
  merged: () => 'this config is merged with another',
  expression: () => 'it cannot be written as a key of "paths"',
  glob: () => 'it is a glob. List the folders as targets of the key "*" in "paths"',
  relative: () => 'this tool resolves a relative target from each importing file',
  stub: () => 'it is a stub',
  swap: () => 'it swaps a package',
  'for-dependency': () => 'no source imports it, so it may be meant for a dependency',
  dead: () => 'its target does not exist and no source imports it. Remove it, unless the target is generated',
  'own-resolver': (at, name) => `a plugin of the project may answer ${name} at ${at}, and ours would run before it`,
  wrapped: () =>
    "the config goes through a function that may not pass our plugin on. Add the plugin where that function takes the tool's own settings",
  outside: () => 'other packages may use this config too',
  conflict: at => `${at} gives it another target`,
  differs: (at, name) => `${name} at ${at} would no longer reach the same file`,
  'out-of-reach': (at, name) => `${name} at ${at} is in a place where the tool uses no plugin`,
  imported: at => `the config is imported at ${at}`,
  framework: () => 'it is a setting of the framework. Remove by hand what only repeats "paths"',
  recipe: () => 'its config is not one that "init" edits',
  options: () => 'it has settings that need a decision. See docs/reference/other-tools.md',
  'resolver-taken': () => 'another resolver or a preset may need the option "resolver"',
  'old-version': () => 'this version of the tool is too old',
  'old-resolution': () =>
    'under "moduleResolution": "node10", our import needs "esModuleInterop". Turn that on, and run "init" again',
}

/** One thing to say about a place. Places with the same text are listed together. */
export interface Remark {
  place: string
  text: string
}

/** Describes the aliases that stay with their tool, and what the user must do by hand. */
export function describeHolds(plan: Plan, survey: Survey): { kept: Remark[]; byHand: Remark[] } {
  const { workspace } = survey.owner
  const because = ({ cause, place, name = '' }: Hold): string =>
    CAUSES[cause](place ? workspace.showPlace(place) : '', quote(name.replaceAll(ANY, '*')))
  const kept: Remark[] = []
  const byHand: Remark[] = []
  for (const setup of survey.setups) {
    const block = plan.blocked.get(setup)
    if (block) byHand.push({ place: workspace.showPlace(setup.place), text: notSetUp(setup, block, because(block)) })
    for (const row of setup.rows) {
      const hold = plan.held.get(row)
      if (!hold || hold.isImplied || row.key === WHOLE_CONFIG || (block && setup.neededVersion)) continue
      const place = workspace.showPlace(row.place)
      const text = `${quote(shortened(row.key))} stays, because ${because(hold)}.`
      if (BELONGS_TO_TOOL.includes(hold.cause)) kept.push({ place, text })
      else byHand.push({ place, text: hold.cause === 'dead' ? text : text + suggestion(survey, row) })
    }
  }
  return { kept, byHand }
}

export const describeCopies = ({ copies, owner }: Survey): Remark[] =>
  copies.map(({ tool, place, advice }) => ({
    place: owner.workspace.showPlace(place),
    text: `One more table of aliases (${tool}). ${advice}`,
  }))

/** Lists remarks. A text that several places share is printed once, below them. */
export function listRemarks(remarks: readonly Remark[]): string[] {
  const byText = new Map<string, Set<string>>()
  for (const { place, text } of remarks) memo(byText, text, () => new Set()).add(place)
  return [...byText].map(([text, places]) => `${[...places].join(',\n')}: ${text}`)
}

function notSetUp({ tool, line, neededVersion }: Setup, { cause, isImplied }: Hold, because: string): string {
  // In these two cases our line would throw, so it is not offered.
  if (neededVersion) return `${tool} is not set up, because it is too old. ${NAME} needs ${neededVersion} or later.`
  if (cause === 'old-resolution') return `${tool} is not set up, because ${because}.`
  if (isImplied) return `${tool} is not set up while its present plugin stays.\n  in its place, add: ${line}`
  const reason = cause === 'unreadable' ? 'no safe place for the plugin can be found without running the code' : because
  const condition = cause === 'differs' || cause === 'own-resolver' ? "if the editor's file is the right one, " : ''
  return `${tool} is not set up, because ${reason}.\n  ${condition}add: ${line}`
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
