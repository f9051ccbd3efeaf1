import type { Engine } from '../../core/engine.ts'
import type { Place } from '../../core/diagnostics/errors.ts'
import type { Specifier, StyleSpecifier } from '../../edit/specifier.ts'
import type { TextFile } from '../../edit/text-file.ts'
import type { Skipped, Tree } from './files.ts'
import type { Workspace } from './workspace.ts'
import { statSync } from 'node:fs'
import { canHoldSpecifiers, findSpecifiers } from '../../edit/find.ts'
import { createLocator } from '../../edit/lines.ts'
import { ParseFailure } from '../../edit/specifier.ts'
import { canHoldStyleSpecifiers, findStyleSpecifiers } from '../../edit/styles.ts'
import { readTextFile } from '../../edit/text-file.ts'
import { note, withProgress } from '../terminal.ts'
import { recordUnreadable } from './files.ts'

export interface Source {
  path: string
  engine: Engine
  file: TextFile
  specifiers: Specifier[]
  /** At the opening quote. */
  placeOf: (specifier: Specifier) => Required<Place>
}

/** A stylesheet, or the style blocks of a component. */
export interface StyleSource {
  path: string
  engine: Engine
  specifiers: StyleSpecifier[]
  /** At the opening quote, if there is one. */
  placeOf: (specifier: StyleSpecifier) => Required<Place>
}

/** A syntax tree takes some fifty times the memory of its code, and only bundles are this large. */
const MOST_BYTES = 16 * 2 ** 20

/** The scripts and components that people wrote, one at a time so that memory stays flat. */
export function* readSources(
  workspace: Workspace,
  { files, skipped }: Pick<Tree, 'files' | 'skipped'>,
): Generator<Source> {
  for (const path of withProgress('Reading', files.filter(canHoldSpecifiers))) {
    const source = isBuilt(workspace, path) ? undefined : readSource(workspace, path, skipped)
    if (source) yield source
  }
}

/** Call it after `readSources`, which records the components that cannot be read. */
export function* readStyles(workspace: Workspace, { files, skipped }: Tree): Generator<StyleSource> {
  for (const path of withProgress('Reading styles', files.filter(canHoldStyleSpecifiers))) {
    if (isBuilt(workspace, path)) continue
    const text = readText(workspace, path, canHoldSpecifiers(path) ? [] : skipped)?.text
    if (text === undefined) continue
    const locate = createLocator(text)
    const isQuoted = (start: number): boolean => text[start - 1] === '"' || text[start - 1] === "'"
    yield {
      path,
      engine: workspace.engineFor(path),
      specifiers: findStyleSpecifiers(text, path),
      placeOf: ({ start }) => ({ file: path, ...locate(isQuoted(start) ? start - 1 : start) }),
    }
  }
}

export const isBuilt = (workspace: Workspace, path: string): boolean =>
  workspace.engineFor(path).importer(path).scope.owner?.reason === 'output'

export function readSource(workspace: Workspace, path: string, skipped: Skipped[]): Source | undefined {
  const file = readText(workspace, path, skipped)
  if (!file) return undefined
  const locate = createLocator(file.text)
  try {
    const specifiers = findSpecifiers(file.text, path)
    return {
      path,
      engine: workspace.engineFor(path),
      file,
      specifiers,
      placeOf: ({ start }) => ({ file: path, ...locate(start - 1) }),
    }
  } catch (error) {
    if (!(error instanceof ParseFailure)) throw error
    skipped.push({ file: path, ...locate(error.offset), cause: `it does not parse (${error.message})` })
  }
}

export function readText({ disk }: Workspace, path: string, skipped: Skipped[]): TextFile | undefined {
  try {
    if (statSync(disk.native(path)).size <= MOST_BYTES) return readTextFile(disk.native(path))
    skipped.push({ file: path, cause: `it is larger than the limit of ${MOST_BYTES / 2 ** 20} MiB` })
  } catch (error) {
    recordUnreadable(path, error, skipped)
  }
}

export function noteSkipped(workspace: Workspace, skipped: readonly Skipped[]): void {
  for (const place of skipped) note(`${workspace.showPlace(place)}: Skipped, because ${place.cause}.`)
}
