// Create React App refuses every import from outside `src`. This lets the target of an alias through, and has it
// compiled.
import type { Compiler } from 'webpack'
import type { NativePath } from '../../../common/paths.ts'
import type { Session } from '../../shared/session.ts'
import { AliasError, NAME } from '../../../common/errors.ts'
import { isStringList } from '../../../common/json.ts'
import { contains, toPath } from '../../../common/paths.ts'

interface Request {
  /** Set by our resolver step on the request for an alias's target. */
  aliased?: boolean
  descriptionFileRoot?: string
  context?: { issuer?: string | null }
}

/** The folders that ModuleScopePlugin limits imports to. They are in its field `appSrcs` (react-dev-utils 8 to 12). */
function scopeOf(compiler: Compiler): string[] | undefined {
  const plugins = (compiler.options.resolve.plugins ?? []) as ({ appSrcs?: unknown } | undefined)[]
  const plugin = plugins.find(candidate => candidate?.constructor?.name === 'ModuleScopePlugin')
  if (!plugin || isStringList(plugin.appSrcs)) return plugin?.appSrcs as string[] | undefined
  throw new AliasError(`${NAME} does not know this version of ModuleScopePlugin. Remove that from "resolve.plugins".`)
}

export function openModuleScope(compiler: Compiler, session: Session): void {
  const folders = scopeOf(compiler)?.map(folder => toPath(folder))
  if (!folders) return
  session.transpiler.narrowApp(folders)
  const isInScope = (file: NativePath): boolean => folders.some(folder => contains(folder, toPath(file)))
  compiler.resolverFactory.hooks.resolver.for('normal').tap(NAME, resolver =>
    // ModuleScopePlugin taps this hook too, and allows a request that has no issuer.
    resolver.getHook('file').tap({ name: NAME, stage: -1 }, found => {
      const request = found as Request
      // The plugin lets an outside source import anything, but crashes on a file with no package.json above it.
      const wouldTrip = !request.descriptionFileRoot && !isInScope(request.context?.issuer ?? '')
      if (request.aliased || wouldTrip) request.context = { ...request.context, issuer: '' }
      return undefined as never
    }),
  )
}
