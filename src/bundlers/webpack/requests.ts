import type { Compiler } from 'webpack'
import type { Purpose } from '../../core/purposes.ts'
import type { FileAnswer, PackageAnswer } from '../../core/types.ts'
import type { Question } from '../ledger.ts'
import type { Session } from '../session.ts'

/** By the `dependencyType` that webpack and the style loaders give a request. */
export const PURPOSES = new Map<string | undefined, Purpose>([
  ['css', 'css'], ['icss', 'css'], ['css-import', 'css'], ['css-import-local-module', 'css'], ['css-import-global-module', 'css'],
  ['sass', 'sass'], ['less', 'less'], ['stylus', 'stylus'], ['url', 'url'], ['worker', 'url'],
])

/** What the host's resolver is to look up, and from which folder. */
export interface HostRequest {
  request: string
  folder?: string
}

export function aliasKeysOf({ options: { resolve: { alias } } }: Compiler): string[] {
  return Array.isArray(alias) ? alias.map(({ name, onlyModule }) => onlyModule ? `${name}$` : name) : Object.keys(alias || {})
}

export function requestFor(session: Session, question: Question, answer: FileAnswer | PackageAnswer, folder: string): HostRequest {
  if (answer.kind === 'package') return { request: answer.request + answer.query, folder: answer.from }
  // Unescaped, a `#` in a name would start a fragment.
  return { request: session.relativeImport(session.pathOf(answer, question.importer), session.fileIn(folder)).replace(/[#?]/g, '\0$&') + answer.query }
}

/** For a host's cache: every path whose change could alter this answer. */
export function dependenciesOf({ engine }: Session, { specifier, importer, conditions, purpose }: Question): { files: string[], missing: string[] } {
  const { disk } = engine
  let tried: string[] = []
  try {
    const { answer, steps } = engine.trace(specifier, importer, conditions, purpose)
    tried = steps.flatMap(step => step.tried).slice(0, answer?.kind === 'file' ? -1 : undefined).filter(path => !disk.isFolder(path))
  }
  catch {
    // The caller reports the broken config, which is among the files below.
  }
  const configs = engine.configsFor(importer)
  return {
    files: configs.filter(([, text]) => text !== undefined).map(([path]) => disk.native(path)),
    missing: [...configs.filter(([, text]) => text === undefined).map(([path]) => path), ...tried].map(path => disk.native(path)),
  }
}
