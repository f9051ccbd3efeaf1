import type { Place } from '../../common/errors.ts'
import type { Path } from '../../common/paths.ts'
import type { Skipped } from '../../project/files.ts'
import type { Source } from '../../project/sources.ts'
import type { Build } from './builds.ts'
import type { Remark } from './retarget.ts'
import { statSync } from 'node:fs'
import { AliasError, codeOf } from '../../common/errors.ts'
import { toNative } from '../../common/paths.ts'
import { isDeclaration, isJavaScript } from '../../common/scripts.ts'
import { isComponent } from '../../edit/blocks.ts'
import { rewriteImports } from '../../edit/rewrite.ts'
import { editWithMap } from '../../edit/source-map.ts'
import { ChangeSet } from '../../project/change-set.ts'
import { filesUnder } from '../../project/files.ts'
import { withProgress } from '../../project/progress.ts'
import { ProjectIndex } from '../../project/project-index.ts'
import { removeAbandonedDrafts } from '../../project/replace.ts'
import { isBuilt, readSource, readText } from '../../project/sources.ts'
import { retarget } from './retarget.ts'
import { siteOf } from './site.ts'
import { isStylesheet, retargetStyles } from './styles.ts'

export interface PassResult {
  imports: number
  files: Path[]
  remarks: Remark[]
  skipped: Skipped[]
  /** One complete message for each file that could not be written. */
  failures: string[]
}

/** The files that need no rewrite as long as they do not change, with their size and time. */
export type Finished = Map<string, string | undefined>

/** Rewrites one build's output, file by file. */
export function rewriteBuild(build: Build, finished?: Finished): PassResult {
  const { workspace, folders } = build
  const result: PassResult = { imports: 0, files: [], remarks: [], skipped: [], failures: [] }
  const files = [...new Set(folders.flatMap(folder => filesUnder(workspace, folder, result.skipped)))]
  removeAbandonedDrafts(files)
  const readable = files.filter(
    file => isJavaScript(file) || isDeclaration(file) || isComponent(file) || isStylesheet(file),
  )
  for (const path of withProgress('Rewriting', readable)) {
    const stamp = finished && stampOf(path)
    if (finished?.has(path) && finished.get(path) === stamp) continue
    const source = isBuilt(workspace, path) ? readOutput(build, path, result.skipped) : undefined
    if (!source) continue
    const isFinished = rewriteFile(build, source, result)
    if (isFinished) finished?.set(path, stamp)
  }
  if (!result.remarks.some(({ kind }) => kind === 'unresolved')) return result
  // A module that the project declares has no file, and needs none.
  const project = new ProjectIndex(workspace)
  return {
    ...result,
    remarks: result.remarks.filter(
      ({ kind, specifier }) => kind !== 'unresolved' || !project.declaresModule(specifier),
    ),
  }
}

/** Reads a file of the output. A stylesheet has no imports of scripts. */
function readOutput({ workspace }: Build, path: Path, skipped: Skipped[]): Source | undefined {
  if (!isStylesheet(path)) return readSource(workspace, path, skipped)
  const file = readText(path, skipped)
  const placeOf = (): Required<Place> => ({ file: path, line: 1, column: 1 })
  return file && { path, engine: workspace.engineFor(path), file, specifiers: [], placeOf }
}

/** Rewrites one file and adds to `result`. Returns whether the file needed no change, and waits for no other file. */
function rewriteFile(build: Build, source: Source, result: PassResult): boolean {
  const { file, specifiers } = source
  let hasRemark = false
  const rewritten = rewriteImports({ code: file.text, specifiers }, specifier => {
    const { name, remark } = retarget(siteOf(build, source, specifier))
    hasRemark ||= remark !== undefined
    if (remark && remark !== 'absent')
      result.remarks.push({ kind: remark, specifier: specifier.text, place: source.placeOf(specifier) })
    return name
  })
  const styles = retargetStyles(build, source)
  result.remarks.push(...styles.remarks)
  const edits = [...(rewritten?.edits ?? []), ...styles.edits]
  if (!edits.length) return !hasRemark && !styles.remarks.length

  try {
    // Each file and its map get their own change set, since the compiler may be writing other files meanwhile.
    const changes = new ChangeSet()
    for (const { before, after } of editWithMap(file, edits)) changes.put(after, before)
    changes.write({ flush: false })
    result.imports += edits.length
    result.files.push(source.path)
  } catch (error) {
    if (!(error instanceof AliasError) && !codeOf(error)) throw error
    result.failures.push((error as Error).message)
  }
  return false
}

function stampOf(path: Path): string | undefined {
  const status = statSync(toNative(path), { throwIfNoEntry: false })
  return status && `${status.ino} ${status.size} ${status.ctimeMs}`
}
