import type { Project } from '../project.ts'
import type { RequestType } from '../request-types.ts'
import type { Importer, Scope } from '../scopes.ts'
import type { Match } from '../types.ts'

/** One specifier on its way through the rules. */
export class Lookup {
  /** Whether a key of the importer's own has matched so far. */
  keyMatched = false
  /** Whether the answer holds only under these conditions. */
  isConditional = false

  /** `specifier` has no query, and `requestType` is absent for a script. */
  constructor(
    readonly specifier: string,
    private readonly from: Importer,
    readonly project: Project,
    private readonly hostConditions: readonly string[],
    readonly requestType?: RequestType,
  ) {}

  get scope(): Scope {
    return this.from.scope
  }

  /** The real path. An answer that is cached for the scope must not depend on it. */
  get importer(): string {
    return this.from.path
  }

  conditions(): string[] {
    this.isConditional = true
    return [
      ...this.hostConditions,
      ...(this.project.settings.options.conditions ?? []),
      ...(this.scope.owner?.config.customConditions ?? []),
    ].filter(name => name !== 'types')
  }

  /** The same lookup for a part of the specifier. */
  of(specifier: string): Lookup {
    return new Lookup(specifier, this.from, this.project, this.hostConditions, this.requestType)
  }
}

/** One place where aliases are declared. It says what matches and where that points, without looking for files. */
export type Source = (lookup: Lookup) => Match | undefined
