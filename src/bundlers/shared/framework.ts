import type { Path } from '../../common/paths.ts'
import type { Engine, Rule } from '../../core/index.ts'

/** What a framework knows about its app that its bundler does not. */
export interface Framework {
  /** The app's folder. The bundler's root may be inside it. */
  root: string
  /** Whether the framework generated this rule for the editor, and resolves such imports itself. */
  isGenerated: (rule: Rule) => boolean
  /** Where the framework's own aliases send a specifier, if they are not meant for this importer. */
  targetsOfApp: (engine: Engine, specifier: string, importer: Path) => Path[]
}
