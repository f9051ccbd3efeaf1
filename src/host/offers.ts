// An offer is what a host is asked to resolve in place of an alias.
import type { Path } from '../common/paths.ts'
import type { Engine, FileAnswer, MissAnswer, PackageAnswer } from '../core/index.ts'
import type { ImportRequest } from './import-request.ts'
import { isCatchAll } from '../core/index.ts'

/** A target as the user would have written it, for the host to complete. `answer` is set if we found a file there. */
interface TargetOffer {
  kind: 'target'
  path: Path
  query: string
  answer?: FileAnswer
}

/** The file that we found for a target. */
interface FileOffer {
  kind: 'file'
  path: Path
  query: string
  answer: FileAnswer
}

/** The package that a rule names, to be looked up in the folder `from`. */
interface PackageOffer {
  kind: 'package'
  request: string
  query: string
  from: Path
}

/** The specifier itself, which may still be a package when no target exists. */
interface NameOffer {
  kind: 'name'
  request: string
  query: ''
}

export type Offer = TargetOffer | FileOffer | PackageOffer | NameOffer

/** Any answer except a URL. `undefined` means that no rule matched. */
export type Negotiable = FileAnswer | PackageAnswer | MissAnswer | undefined

export const targetOffer = (answer: FileAnswer): Offer => ({
  kind: 'target',
  path: answer.target,
  query: answer.query,
  answer,
})

export const fileOffer = (answer: FileAnswer): Offer => ({
  kind: 'file',
  path: answer.path,
  query: answer.query,
  answer,
})

/** The offers for an answer, best first. */
export function offersFor(engine: Engine, importRequest: ImportRequest, answer: Negotiable): Offer[] {
  const name: Offer = { kind: 'name', request: importRequest.specifier, query: '' }
  switch (answer?.kind) {
    case undefined:
      return [name]
    case 'file':
      return answer.isPinned || answer.target === answer.path
        ? [fileOffer(answer)]
        : [targetOffer(answer), fileOffer(answer)]
    case 'package': {
      const { request, query, from, file } = answer
      return [{ kind: 'package', request, query, from }, ...(file ? offersFor(engine, importRequest, file) : [])]
    }
    case 'missing': {
      const targets = answer.targets.map((target): Offer => ({ kind: 'target', ...target }))
      if (!mayResolveByName(importRequest, answer)) return targets
      // A host that knows `rootDirs` would move a target to another folder, which TypeScript never does.
      const config = engine.importer(importRequest.importer).scope.owner?.config
      const isNameFirst = isCatchAll(answer.rule) || engine.movesRelativeImports(config)
      return isNameFirst ? [name, ...targets] : [...targets, name]
    }
  }
}

/** Whether a specifier whose targets do not exist may still be resolved as it is written. */
export const mayResolveByName = ({ overridesHostAlias }: ImportRequest, { final }: MissAnswer): boolean =>
  !final && !overridesHostAlias
