import type { Path } from '../../common/paths.ts'
import type { Project } from '../project.ts'
import type { Importer, Scope } from '../scopes.ts'
import type { LookupType, Match } from '../types.ts'

/** The state of one specifier while the rules are tried. */
export class Lookup {
  /** Whether one of the importer's own keys has matched so far. */
  keyMatched = false
  /** Whether the answer depends on the conditions. */
  isConditional = false

  readonly scope: Scope
  /** The importer's real path. An answer that is cached for the scope must not depend on it. */
  readonly importer: Path

  /** `query` holds the `?query` and `#hash` that were removed from `specifier`. */
  constructor(
    readonly specifier: string,
    private readonly from: Importer,
    readonly project: Project,
    private readonly hostConditions: readonly string[],
    readonly requestType?: LookupType,
    readonly query = '',
  ) {
    this.scope = from.scope
    this.importer = from.path
  }

  conditions(): string[] {
    this.isConditional = true
    const fromOptions = this.project.settings.options.conditions ?? []
    const { platformConditions = [] } = this.project.host
    const fromConfig =
      this.scope.owner?.config.customConditions.filter(name => !platformConditions.includes(name)) ?? []
    const names = [...this.hostConditions, ...fromOptions, ...fromConfig].filter(name => name !== 'types')
    return this.requestType === 'declaration' ? ['types', ...names] : names
  }

  /** The same lookup for a part of the specifier. */
  of(specifier: string, query: string): Lookup {
    return new Lookup(specifier, this.from, this.project, this.hostConditions, this.requestType, query)
  }
}

/** One place where aliases are declared. It says what matches and where that points, without looking for files. */
export type Source = (lookup: Lookup) => Match | undefined
