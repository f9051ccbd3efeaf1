// rolldown-plugin-dts, which tsdown uses, resolves the imports of every declaration file by the entry's tsconfig. It
// prefers that to any plugin's answer (0.30, `resolveDtsPath` in src/resolver.ts). So we turn another package's alias
// into a path before that plugin sees it.
import type { Plugin } from 'rollup'
import type { Session } from '../shared/session.ts'
import { NAME } from '../../common/errors.ts'
import { dirname, relative } from '../../common/paths.ts'
import { isDeclaration } from '../../common/scripts.ts'
import { IMPORT } from '../../core/index.ts'
import { importerFor } from '../shared/importers.ts'
import { privateAlias } from '../shared/library.ts'

export const isDtsPlugin = (plugin: Plugin | undefined): boolean =>
  Boolean(plugin?.name?.startsWith('rolldown-plugin-dts'))

/** Resolves the aliases in other packages' declaration files. It must be listed before rolldown-plugin-dts. */
export function beforeDtsPlugin(session: Session): Plugin {
  return {
    name: `${NAME}:before-dts`,
    resolveId: {
      order: 'pre',
      filter: { id: /^[^./\0]/ },
      handler(specifier, importerId, options) {
        if (!importerId || !isDeclaration(importerId)) return null
        const { engine } = session
        const importer = importerFor(engine, importerId)
        if (engine.hasConfigOfApp(importer)) return null
        const answer = privateAlias(session, { specifier, importer, conditions: IMPORT })
        if (answer?.kind !== 'file') return null
        return this.resolve(relative(dirname(importer), answer.path), importerId, options)
      },
    },
  }
}
