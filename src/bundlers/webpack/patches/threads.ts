// For "an outside source is compiled as the app's own are". Neither the stage's loader nor a loaded Babel config can be
// sent to another thread. So the few files that need them are compiled in the main thread.
import type { Compilation, LoaderContext } from 'webpack'
import { NAME } from '../../../common/errors.ts'
import { internalFile } from '../../../common/lazy.ts'
import { isThreadLoader } from '../loader-plan.ts'

type Loader = LoaderContext<unknown>['loaders'][number] & { parallel?: boolean }

/** Turns off thread-loader and Rspack's `parallel` for one module. `loaders` is writable while loaders pitch. */
export function runInMainThread(loaders: Loader[]): void {
  for (const loader of loaders) {
    if (isThreadLoader(loader.path)) loader.path = internalFile('idle-loader')
    // Rspack reads this field just before it runs a loader (2.3, `runLoaders` in src/loader-runner/index.ts).
    if (loader.parallel) loader.parallel = false
  }
}

/** Turns off a thread-loader that would take the stage's loader with it. In a `post` rule, it pitches before ours. */
export function keepStageInMainThread(compilation: Compilation): void {
  const { compiler } = compilation
  const hooks = compiler.webpack.NormalModule.getCompilationHooks(compilation)
  const ownPath = internalFile('transpile-loader')
  const takesOurs = (paths: string[], index: number): boolean =>
    isThreadLoader(paths[index]) && paths.includes(ownPath, index)
  if ('rspack' in compiler) {
    hooks.loader.tap(NAME, ({ loaders }: Partial<LoaderContext<unknown>>) => {
      const paths = loaders!.map(({ path }) => path)
      runInMainThread(loaders!.filter((_, index) => takesOurs(paths, index)))
    })
    return
  }
  // In webpack, a loader's context has no `loaders` until the first loader runs.
  hooks.beforeLoaders.tap(NAME, loaders => {
    const paths = loaders.map(({ loader }) => loader)
    for (const [index, item] of loaders.entries()) {
      if (takesOurs(paths, index)) loaders[index] = { ...item, loader: internalFile('idle-loader') }
    }
  })
}
