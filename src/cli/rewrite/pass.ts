import type { Place } from '../../core/diagnostics/errors.ts'
import type { Skipped } from '../project/files.ts'
import type { Source } from '../project/sources.ts'
import type { Build } from './builds.ts'
import type { Outcome } from './retarget.ts'
import { statSync } from 'node:fs'
import { AliasError, codeOf } from '../../core/diagnostics/errors.ts'
import { PatternTable } from '../../core/sources/patterns.ts'
import { isDeclaration, isJavaScript } from '../../core/scripts.ts'
import { removeAbandonedDrafts, replaceFiles } from '../../edit/replace.ts'
import { editWithMap } from '../../edit/source-map.ts'
import { rename } from '../../edit/splice.ts'
import { filesUnder, readTree } from '../project/files.ts'
import { isBuilt, readSource, readSources } from '../project/sources.ts'
import { withProgress } from '../terminal.ts'
import { retarget } from './retarget.ts'
import { siteOf } from './site.ts'

export interface Remark {
  kind: Exclude<Outcome['remark'], 'absent' | undefined>
  specifier: string
  place: Place
}

export interface PassResult {
  imports: number
  files: string[]
  remarks: Remark[]
  skipped: Skipped[]
  /** Files that could not be written. Each message is complete. */
  failures: string[]
}

/** The files that need no other look while they stay as they are, with their size and time. */
export type Finished = Map<string, string | undefined>

/** Rewrites one build's output, file by file. */
export function rewriteBuild(build: Build, finished?: Finished): PassResult {
  const { workspace, folders } = build
  const result: PassResult = { imports: 0, files: [], remarks: [], skipped: [], failures: [] }
  const files = [...new Set(folders.flatMap(folder => filesUnder(workspace, folder, result.skipped)))]
  removeAbandonedDrafts(files)
  const scripts = files.filter(file => isJavaScript(file) || isDeclaration(file))
  for (const path of withProgress('Rewriting', scripts)) {
    const stamp = finished && stampOf(path)
    if (finished?.has(path) && finished.get(path) === stamp) continue
    const source = isBuilt(workspace, path) ? readSource(workspace, path, result.skipped) : undefined
    if (!source) continue
    const isFinished = rewriteFile(build, source, result)
    if (isFinished) finished?.set(path, stamp)
  }
  return { ...result, remarks: withoutAmbient(build, result.remarks) }
}

/** Adds to `result`. Returns whether the file needed nothing, and waits for no other file. */
function rewriteFile(build: Build, source: Source, result: PassResult): boolean {
  const outcomes = source.specifiers.map(specifier => ({ specifier, ...retarget(siteOf(build, source, specifier)) }))
  for (const { specifier, remark } of outcomes) {
    if (remark && remark !== 'absent')
      result.remarks.push({ kind: remark, specifier: specifier.text, place: source.placeOf(specifier) })
  }
  const edits = outcomes.flatMap(({ specifier, name }) =>
    name === undefined || name === specifier.text ? [] : rename(source.file.text, specifier, name),
  )
  if (!edits.length) return outcomes.every(({ remark }) => !remark)
  try {
    replaceFiles(editWithMap(source.file, edits))
    result.imports += edits.length
    result.files.push(source.path)
  } catch (error) {
    if (!(error instanceof AliasError) && !codeOf(error)) throw error
    result.failures.push((error as Error).message)
  }
  return false
}

function stampOf(path: string): string | undefined {
  const status = statSync(path, { throwIfNoEntry: false })
  return status && `${status.ino} ${status.size} ${status.ctimeMs}`
}

/** A module that the project declares has no file, and needs none. */
function withoutAmbient({ workspace }: Build, remarks: Remark[]): Remark[] {
  if (!remarks.some(({ kind }) => kind === 'unresolved')) return remarks
  const declared = new PatternTable<true>()
  const files = readTree(workspace).files.filter(isDeclaration)
  for (const { specifiers } of readSources(workspace, { files, skipped: [] })) {
    for (const { kind, text } of specifiers) if (kind === 'ambient' && text[0] !== '*') declared.add(text, true)
  }
  return remarks.filter(({ kind, specifier }) => kind !== 'unresolved' || !declared.match(specifier))
}
