// rolldown-plugin-dts, which tsdown uses, resolves every declaration's imports by the entry's tsconfig and prefers that
// to any plugin's answer (0.30, `resolveDtsPath` in src/resolver.ts). So another package's alias reaches it as a path.
import type { Plugin } from 'rollup'
import type { Session } from '../shared/session.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { IMPORT } from '../../core/engine.ts'
import { isDeclaration } from '../../core/scripts.ts'
import { privateAlias } from '../shared/library.ts'

export const isDtsPlugin = (plugin: Plugin | undefined): boolean =>
  Boolean(plugin?.name?.startsWith('rolldown-plugin-dts'))

/** To be listed before that plugin. */
export function beforeDtsPlugin(session: Session): Plugin {
  return {
    name: `${NAME}:before-dts`,
    resolveId: {
      order: 'pre',
      filter: { id: /^[^./\0]/ },
      handler(specifier, importer, options) {
        if (!importer || !isDeclaration(importer)) return null
        const { engine } = session
        if (engine.importer(importer).scope.owner?.config === engine.project.appConfig()) return null
        const answer = privateAlias(session, { specifier, importer, conditions: IMPORT })
        if (answer?.kind !== 'file') return null
        return this.resolve(session.relativeImport(answer.path, importer), importer, options)
      },
    },
  }
}
