import type { Change } from '../../edit/replace.ts'
import type { TextFile } from '../../edit/text-file.ts'
import type { Plan } from './plan.ts'
import type { OldPlugin, Setup } from './setup.ts'
import type { Survey } from './survey.ts'
import fs from 'node:fs'
import { readTextFile } from '../../edit/text-file.ts'
import { emptyFile, withDeclaration } from './declare.ts'

export interface Changes {
  /** Each edited file as it will be, by its path in the core's spelling. */
  files: Map<string, TextFile>
  /** From the files as they are to the files as they will be. */
  whole: Change[]
  /** The same in two steps, so that a kill never leaves a row removed and not yet declared. */
  steps: [declarations: Change[], tools: Change[]]
}

export const leavingPlugins = (plan: Plan, setup: Setup): OldPlugin[] =>
  plan.blocked.has(setup) ? [] : (setup.oldPlugins ?? []).filter(({ rows }) => rows.every(row => plan.leaves(row)))

export const getsLine = (plan: Plan, survey: Survey, setup: Setup): boolean =>
  !setup.isWired && !plan.blocked.has(setup) && !survey.bases.get(setup)!.length

export function changesOf(plan: Plan): Changes {
  const { declarations } = plan
  const edited = new Map(plan.surveys.flatMap(survey => editConfigs(plan, survey)))
  for (const declaration of declarations.all) {
    const file = edited.get(declaration.file)
    if (file) edited.set(declaration.file, withDeclaration(file, declaration))
  }
  const files = new Map([...declarations.files, ...edited])
  // module-alias must keep its rows in package.json until every script has the new hook.
  const isManifest = ([path]: [string, TextFile]): number => Number(path.endsWith('/package.json'))
  const tools = [...edited]
    .sort((a, b) => isManifest(a) - isManifest(b))
    .map(([path, after]) => changeTo(after, declarations.files.get(path)))
  return {
    files,
    whole: [...files.values()].map(after => changeTo(after)),
    steps: [[...declarations.files.values()].map(after => changeTo(after)), tools],
  }
}

function editConfigs(plan: Plan, survey: Survey): [string, TextFile][] {
  for (const setup of survey.setups) {
    for (const row of setup.rows) if (plan.leaves(row)) row.remove?.()
    for (const plugin of leavingPlugins(plan, setup)) plugin.remove()
    if (getsLine(plan, survey, setup)) setup.wire!()
  }
  return [...survey.owner.documents].flatMap(([path, document]) => {
    const after = document?.editor.finish()
    return after && after.text !== document!.script.text ? [[path, after]] : []
  })
}

function changeTo(after: TextFile, before?: TextFile): Change {
  if (before) return { before, after }
  const isNew = !fs.existsSync(after.path)
  return { before: isNew ? emptyFile(after.path) : readTextFile(after.path), after, isNew }
}
