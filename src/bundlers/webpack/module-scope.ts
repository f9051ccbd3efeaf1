// Create React App refuses every import from beyond `src`. What an alias leads to is let through, and compiled.
import type { Compiler } from 'webpack'
import type { Session } from '../shared/session.ts'
import { AliasError, NAME } from '../../core/diagnostics/errors.ts'
import { isStringList } from '../../core/disk/json.ts'
import { contains } from '../../core/paths.ts'

interface Request {
  /** Set by our own step on the request for an alias's target. */
  aliased?: boolean
  descriptionFileRoot?: string
  context?: { issuer?: string | null }
}

/** The folders that ModuleScopePlugin keeps imports in: its field `appSrcs` (react-dev-utils 8 to 12). */
function scopeOf(compiler: Compiler): string[] | undefined {
  const plugins = (compiler.options.resolve.plugins ?? []) as ({ appSrcs?: unknown } | undefined)[]
  const plugin = plugins.find(candidate => candidate?.constructor?.name === 'ModuleScopePlugin')
  if (!plugin || isStringList(plugin.appSrcs)) return plugin?.appSrcs as string[] | undefined
  throw new AliasError(`${NAME} does not know this version of ModuleScopePlugin. Remove that from "resolve.plugins".`)
}

export function openModuleScope(compiler: Compiler, session: Session): void {
  const folders = scopeOf(compiler)
  if (!folders) return
  session.transpiler.narrowApp(folders)
  const { disk } = session.engine
  const isInScope = (file: string): boolean => folders.some(folder => contains(disk.inner(folder), disk.inner(file)))
  compiler.resolverFactory.hooks.resolver.for('normal').tap(NAME, resolver =>
    // ModuleScopePlugin taps this hook too, and passes a request that has no issuer.
    resolver.getHook('file').tap({ name: NAME, stage: -1 }, found => {
      const request = found as Request
      // It lets an outside source import anything, but first trips over a file with no package.json above it.
      const wouldTrip = !request.descriptionFileRoot && !isInScope(request.context?.issuer ?? '')
      if (request.aliased || wouldTrip) request.context = { ...request.context, issuer: '' }
      return undefined as never
    }),
  )
}
