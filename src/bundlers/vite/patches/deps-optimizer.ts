// For the relative twin: a package must be one module under its alias and under its name. Vite has no hook that adds a
// package to its pre-bundling. Its optimizer is typed but not documented (Vite 8.4, `DepsOptimizer` in src/node/optimizer/index.ts).
import type { DevEnvironment, ViteDevServer } from 'vite'
import { hostChanged } from '../../../common/errors.ts'

type Optimizer = NonNullable<DevEnvironment['depsOptimizer']>

/** An environment's optimizer. Vite 5 keeps it private, and an environment that pre-bundles nothing has none. */
export function optimizerOf(server: ViteDevServer | undefined, environmentName = ''): Optimizer | undefined {
  return (server?.environments?.[environmentName] as DevEnvironment | undefined)?.depsOptimizer
}

/** Makes Vite pre-bundle a file under the name `request`. Returns the id of the result. */
export function registerDependency(optimizer: Optimizer, request: string, file: string): string {
  if (typeof optimizer.registerMissingImport !== 'function' || typeof optimizer.getOptimizedDepId !== 'function') {
    throw hostChanged('Vite', 'its optimizer cannot be told of a dependency')
  }
  return optimizer.getOptimizedDepId(optimizer.registerMissingImport(request, file))
}
