// Sets the loaders that an outside file gets beside those of the app's own source.
import type { StandIns } from '../../transpile/config-files.ts'
import type { LoaderUse } from './rules.ts'
import { loadersFor, parseOptions } from './rules.ts'

/** `babel-loader`, `/app/node_modules/babel-loader/lib/index.js` */
const BABEL_LOADER = /(?:^|[/\\])babel-loader(?:$|[/\\])/
/** `ts-loader`, `builtin:swc-loader`, `/app/node_modules/esbuild-loader/dist/index.cjs` */
const COMPILER = /(?:^|[/\\:])(?:babel|swc|esbuild|ts|oxc|sucrase|buble)-loader(?:$|[/\\])/
/** `thread-loader`, `/app/node_modules/thread-loader/dist/cjs.js` */
const THREAD_LOADER = /(?:^|[/\\])thread-loader(?:$|[/\\])/
/** `a.js`, `a.cjs` */
const PLAIN_JAVASCRIPT = /\.[cm]?js$/

export const isBabelLoader = (loader: string): boolean => BABEL_LOADER.test(loader)
export const isThreadLoader = (loader: string): boolean => THREAD_LOADER.test(loader)

export const isBabel = ({ loader }: LoaderUse): boolean => isBabelLoader(loader)

/** A `.ts` file under any loader is taken to be compiled by it. A `.js` file may only be counted or linted. */
export function compiles({ loader, rules }: LoaderUse, file: string): boolean {
  return COMPILER.test(loader) || (!PLAIN_JAVASCRIPT.test(file) && !rules[0].enforce && !isThreadLoader(loader))
}

export interface Plan {
  /** A rule that is not the app's names the file, so it is the user's to compile. */
  isNamed: boolean
  /** Loaders of the app's that the file lacks, to run before those that it has and after them. Each in running order. */
  before: LoaderUse[]
  after: LoaderUse[]
  /** Babel loaders that reach the file but are meant for dependencies. */
  dropped: LoaderUse[]
  /** All that will compile the file. */
  compilers: LoaderUse[]
}

export function isSameUse(a: Pick<LoaderUse, 'loader' | 'options'>, b: Pick<LoaderUse, 'loader' | 'options'>): boolean {
  const { isDeepStrictEqual } = process.getBuiltinModule('node:util')
  const isSameLoader = a.loader === b.loader || (isBabelLoader(a.loader) && isBabelLoader(b.loader))
  return (
    isSameLoader && (a.options === b.options || isDeepStrictEqual(parseOptions(a.options), parseOptions(b.options)))
  )
}

/** `addsBabel` is off when the user wants no Babel from us. */
export function planFor(
  rules: readonly unknown[],
  file: string,
  query: string,
  standIns: StandIns,
  addsBabel: boolean,
): Plan {
  const at = (path: string): LoaderUse[] => loadersFor(rules, { path, query, issuer: standIns.app })
  const has = (uses: LoaderUse[], use: LoaderUse): boolean => uses.some(other => isSameUse(use, other))
  const app = at(standIns.app)
  const own = at(file)
  const ownCompilers = own.filter(use => compiles(use, file))
  const asItIs = { before: [], after: [], dropped: [], compilers: ownCompilers }

  const foreign = own.filter(use => COMPILER.test(use.loader) && !has(app, use))
  const isInstalled = file.split(/[/\\]/).includes('node_modules')
  const isForDependencies = (use: LoaderUse): boolean =>
    isBabel(use) && has(at(standIns.dependency), use) && (isInstalled || has(at(standIns.elsewhere), use))
  if (!foreign.every(isForDependencies)) return { ...asItIs, isNamed: true }

  // Other compilers would take a script for a module, so they are given only what the host cannot parse.
  const isWanted = (use: LoaderUse): boolean =>
    isBabel(use) ? addsBabel : COMPILER.test(use.loader) && !PLAIN_JAVASCRIPT.test(file)
  const lacking = app.filter(use => !has(own, use) && !isThreadLoader(use.loader))
  const wantedRules = lacking.filter(isWanted).map(use => use.rules[0])
  const given = lacking.filter(use => wantedRules.includes(use.rules[0]) && (addsBabel || !isBabel(use)))
  const dropped = addsBabel && app.some(isBabel) ? foreign : []
  const lastOwn = app.findLastIndex(use => has(own, use) && use.rules[0].enforce !== 'post')
  return {
    isNamed: false,
    before: given.filter(use => app.indexOf(use) < lastOwn),
    after: given.filter(use => app.indexOf(use) > lastOwn),
    dropped,
    compilers: [...ownCompilers.filter(use => !dropped.includes(use)), ...given.filter(use => compiles(use, file))],
  }
}
