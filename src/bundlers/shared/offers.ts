// The relative twin: what an adapter asks its host in an alias's place. The first offer that the host resolves is the result.
import type { FileAnswer, MissAnswer, PackageAnswer } from '../../core/types.ts'
import type { ImportRequest } from './import-request.ts'
import type { Session } from './session.ts'
import { isCatchAll } from '../../core/decide.ts'
import { outranks } from '../../core/precedence.ts'

export interface Offer {
  /**
   * `target`: a path as the user would have written it. `file`: the same, completed by us.
   * `package`: the one that a rule names. `name`: the specifier itself, after a miss.
   */
  kind: 'target' | 'file' | 'package' | 'name'
  /** For a path, relative to the importer. */
  request: string
  query: string
  /** Where to look a `package` up. */
  folder?: string
  /** The file that we found for this path. */
  answer?: FileAnswer
}

/** `from` stands in for the importer where the host resolves from another folder. */
export function offersFor(
  session: Session,
  importRequest: ImportRequest,
  answer: FileAnswer | PackageAnswer | MissAnswer | undefined,
  from = importRequest.importer,
): Offer[] {
  const { specifier, importer } = importRequest
  const name: Offer = { kind: 'name', request: specifier, query: '' }
  switch (answer?.kind) {
    case undefined:
      return [name]
    case 'file': {
      const file = fileOffer(session, importer, answer, from)
      if (answer.isPinned) return [file]
      const target = targetOffer(session, importer, answer, from)
      return target.request === file.request ? [file] : [target, file]
    }
    case 'package': {
      const rest = answer.file ? offersFor(session, importRequest, answer.file, from) : []
      return [{ kind: 'package', request: answer.request, query: answer.query, folder: answer.from }, ...rest]
    }
    case 'missing': {
      if (answer.final) return []
      const targets = answer.targets.map(({ path, query }): Offer => ({
        kind: 'target',
        request: session.relativeTarget(path, importer, from),
        query,
      }))
      if (importRequest.overridesHostAlias) return targets
      // A host that knows `rootDirs` would move a target, which TypeScript never does.
      const isNameFirst = isCatchAll(answer.rule) || session.movesRelativeImportsOf(importer)
      return isNameFirst ? [name, ...targets] : [...targets, name]
    }
  }
}

/** The first offer for a file that is not pinned. */
export function targetOffer(session: Session, importer: string, answer: FileAnswer, from = importer): Offer {
  return { kind: 'target', request: session.relativeTarget(answer.target, importer, from), query: answer.query, answer }
}

/** The last offer for a file. */
export function fileOffer(session: Session, importer: string, answer: FileAnswer, from = importer): Offer {
  return {
    kind: 'file',
    request: session.relativeImport(session.pathOf(answer, importer), from),
    query: answer.query,
    answer,
  }
}

/** Whether the host took `a.js` for this offer by its default order, where TypeScript's gives `a.ts`. */
export function isOutranked(
  { engine }: Session,
  { kind, answer }: Offer,
  hostId: string,
  userExtensions: readonly string[] | undefined,
): boolean {
  if (kind !== 'target' || !answer?.isOpen) return false
  return outranks(engine.project, answer, engine.disk.splitQuery(hostId)[0], userExtensions)
}
