// Describes the user's loader rules to the stage, and says which loaders an outside file must get.
import type { NativePath } from '../../common/paths.ts'
import type { StandIns } from '../../transpile/config-files.ts'
import type { HostRuns, RunPlan } from '../../transpile/plan.ts'
import type { Transpiler } from '../../transpile/transpiler.ts'
import type { LoaderUse } from './rules.ts'
import { memo } from '../../common/memo.ts'
import { basename, toNative, toPath } from '../../common/paths.ts'
import { JAVASCRIPT_WITHOUT_JSX } from '../../common/scripts.ts'
import { standInsFor } from '../../transpile/config-files.ts'
import { planRuns } from '../../transpile/plan.ts'
import { loadersFor, parseOptions } from './rules.ts'

/** `babel-loader`, `/app/node_modules/babel-loader/lib/index.js` */
const BABEL_LOADER = /(?:^|[/\\])babel-loader(?:$|[/\\])/
/** `ts-loader`, `builtin:swc-loader`, `/app/node_modules/esbuild-loader/dist/index.cjs` */
const COMPILER = /(?:^|[/\\:])(?:babel|swc|esbuild|ts|oxc|sucrase|buble)-loader(?:$|[/\\])/
/** `thread-loader`, `/app/node_modules/thread-loader/dist/cjs.js` */
const THREAD_LOADER = /(?:^|[/\\])thread-loader(?:$|[/\\])/

export const isBabelLoader = (loader: string): boolean => BABEL_LOADER.test(loader)
export const isThreadLoader = (loader: string): boolean => THREAD_LOADER.test(loader)

export const isBabel = ({ loader }: LoaderUse): boolean => isBabelLoader(loader)

/**
 * Whether a loader compiles this file. Any loader of a `.ts` file is assumed to. A loader of a `.js` file may only lint
 * it or measure coverage.
 */
export function compiles({ loader, rules }: LoaderUse, file: string): boolean {
  return COMPILER.test(loader) || (!JAVASCRIPT_WITHOUT_JSX.test(file) && !rules[0].enforce && !isThreadLoader(loader))
}

export function isSameUse(a: Pick<LoaderUse, 'loader' | 'options'>, b: Pick<LoaderUse, 'loader' | 'options'>): boolean {
  const { isDeepStrictEqual } = process.getBuiltinModule('node:util')
  const isSameLoader = a.loader === b.loader || (isBabelLoader(a.loader) && isBabelLoader(b.loader))
  return (
    isSameLoader && (a.options === b.options || isDeepStrictEqual(parseOptions(a.options), parseOptions(b.options)))
  )
}

/** The stage's plan in terms of loaders. */
export interface LoaderPlan extends Omit<RunPlan<LoaderUse>, 'missed'> {
  /**
   * The app's loaders that the file lacks. They run before or after the loaders that it has, and are in running order.
   */
  before: LoaderUse[]
  after: LoaderUse[]
  /** All loaders that will compile the file. */
  compilers: LoaderUse[]
}

export function planLoaders(
  { engine, setup }: Transpiler,
  rules: readonly unknown[],
  resource: NativePath,
  query: string,
): LoaderPlan {
  const file = toPath(resource)
  const standIns = standInsFor(basename(file), engine)
  const issuer = toNative(standIns.app)
  const known = new Map<string, LoaderUse[]>()
  const at = (place: 'file' | keyof StandIns): LoaderUse[] =>
    memo(known, place, () =>
      loadersFor(rules, { engine, path: place === 'file' ? resource : toNative(standIns[place]), query, issuer }),
    )
  const reaches: HostRuns<LoaderUse>['reaches'] = (use, place) => at(place).some(other => isSameUse(use, other))
  const [app, own] = [at('app'), at('file')]
  const runs = [...app, ...own.filter(use => !reaches(use, 'app') && COMPILER.test(use.loader))]
  const { by, missed, dropped } = planRuns(setup, file, { runs, isBabel, reaches })

  // Compilers other than Babel would treat a script as a module, so they get only what the host cannot parse.
  const isWanted = (use: LoaderUse): boolean =>
    isBabel(use) || (COMPILER.test(use.loader) && !JAVASCRIPT_WITHOUT_JSX.test(file))
  // The other loaders of a compiler's rule are added with it.
  const wantedRules = missed.filter(isWanted).map(use => use.rules[0])
  const added = missed.filter(use => wantedRules.includes(use.rules[0]) && !isThreadLoader(use.loader))
  const lastOwn = app.findLastIndex(use => reaches(use, 'file') && use.rules[0].enforce !== 'post')
  return {
    by,
    dropped,
    before: added.filter(use => app.indexOf(use) < lastOwn),
    after: added.filter(use => app.indexOf(use) > lastOwn),
    compilers: [...own, ...added].filter(use => compiles(use, file) && !dropped.includes(use)),
  }
}
