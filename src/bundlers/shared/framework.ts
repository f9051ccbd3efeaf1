import type { Engine } from '../../core/engine.ts'
import type { Rule } from '../../core/types.ts'

/** What a framework knows about its app, and its bundler does not. */
export interface Framework {
  /** The app's folder. The bundler's root may lie below it. */
  root: string
  /** Whether the rule only describes, for the editor, what the framework resolves by itself. */
  isGenerated: (rule: Rule) => boolean
  /** Where the framework's own aliases send a specifier, if they are not meant for this importer. In the core's spelling. */
  targetsOfApp: (session: { engine: Engine }, specifier: string, importer: string) => string[]
}
