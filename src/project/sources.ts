import type { Place } from '../common/errors.ts'
import type { Path } from '../common/paths.ts'
import type { Engine } from '../core/index.ts'
import type { Specifier, StyleSpecifier } from '../edit/specifier.ts'
import type { TextFile } from '../edit/text-file.ts'
import type { Skipped } from './files.ts'
import type { Workspace } from './workspace.ts'
import { statSync } from 'node:fs'
import { toNative } from '../common/paths.ts'
import { findSpecifiers } from '../edit/find.ts'
import { createLocator } from '../common/lines.ts'
import { ParseFailure } from '../edit/specifier.ts'
import { findStyleSpecifiers } from '../edit/styles.ts'
import { readTextFile } from '../edit/text-file.ts'
import { recordUnreadable } from './files.ts'

export interface Source {
  path: Path
  engine: Engine
  file: TextFile
  specifiers: Specifier[]
  /** A specifier's position, at its opening quote. */
  placeOf: (specifier: Specifier) => Required<Place>
}

/** A stylesheet, or the style blocks of a component. */
export interface StyleSource {
  path: Path
  engine: Engine
  specifiers: StyleSpecifier[]
  /** A specifier's position, at its opening quote if it has one. */
  placeOf: (specifier: StyleSpecifier) => Required<Place>
}

/**
 * The largest file that is read. A syntax tree takes about fifty times the memory of its code, and only bundles are
 * larger.
 */
const MAX_BYTES = 16 * 2 ** 20

export function readStyleSource(workspace: Workspace, path: Path, skipped: Skipped[]): StyleSource | undefined {
  const text = readText(path, skipped)?.text
  if (text === undefined) return undefined
  const locate = createLocator(text)
  const isQuoted = (start: number): boolean => text[start - 1] === '"' || text[start - 1] === "'"
  return {
    path,
    engine: workspace.engineFor(path),
    specifiers: findStyleSpecifiers(text, path),
    placeOf: ({ start }) => ({ file: path, ...locate(isQuoted(start) ? start - 1 : start) }),
  }
}

export const isBuilt = (workspace: Workspace, path: Path): boolean =>
  workspace.engineFor(path).importer(path).scope.owner?.reason === 'output'

export function readSource(workspace: Workspace, path: Path, skipped: Skipped[]): Source | undefined {
  const file = readText(path, skipped)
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

export function readText(path: Path, skipped: Skipped[] = []): TextFile | undefined {
  try {
    if (statSync(toNative(path)).size <= MAX_BYTES) return readTextFile(path)
    skipped.push({ file: path, cause: `it is larger than the limit of ${MAX_BYTES / 2 ** 20} MiB` })
  } catch (error) {
    recordUnreadable(path, error, skipped)
  }
}
