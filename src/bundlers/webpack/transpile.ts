// The transpile stage as two rules. They give an outside file the app's loaders that it lacks, and our loader if that
// has work.
import type { Compiler, RuleSetRule, RuleSetUseItem } from 'webpack'
import type { NativePath } from '../../common/paths.ts'
import type { Session } from '../shared/session.ts'
import type { LoaderPlan } from './loader-plan.ts'
import type { Context } from './loader-stage.ts'
import type { LoaderUse } from './rules.ts'
import { NAME, unlessBroken } from '../../common/errors.ts'
import { internalFile } from '../../common/lazy.ts'
import { memo } from '../../common/memo.ts'
import { toNative, toPath } from '../../common/paths.ts'
import { SCRIPT } from '../../common/scripts.ts'
import { IN_NODE_MODULES } from '../../common/specifier.ts'
import { escapeRegExp } from '../../common/text.ts'
import { standInsFor } from '../../transpile/config-files.ts'
import { compiles, isBabel, planLoaders } from './loader-plan.ts'
import { LoaderStage } from './loader-stage.ts'
import { keepStageInMainThread } from './patches/threads.ts'
import { conditionOf, inMainThread, loadersFor, parseOptions } from './rules.ts'

interface UseInfo {
  realResource?: string
  resource?: string
  resourceQuery?: string
}

const EXTENSIONS = ['.js', '.mjs', '.cjs', '.jsx', '.ts', '.mts', '.cts', '.tsx']
/** The options of babel-loader that can make the config differ from one folder to the next. */
const BY_PLACE = ['only', 'overrides', 'test', 'include', 'configFile', 'extends', 'root', 'rootMode', 'cwd']

export function addTranspileRule(compiler: Compiler, session: Session): void {
  // Waits, since other plugins may still add rules. The later hooks serve a plugin that is applied to a finished
  // compiler.
  let isAdded = false
  const add = (): void => {
    if (!isAdded) new StageRules(compiler, session).add()
    isAdded = true
  }
  compiler.hooks.afterEnvironment.tap(NAME, add)
  compiler.hooks.run.tap(NAME, add)
  compiler.hooks.watchRun.tap(NAME, add)
}

class StageRules {
  private readonly userRules: unknown[]
  private readonly stage: LoaderStage
  private readonly hashes = new WeakMap<object, string>()

  constructor(
    private readonly compiler: Compiler,
    private readonly session: Session,
  ) {
    this.userRules = [...compiler.options.module.rules]
    this.stage = new LoaderStage(session, (file, query) => this.planFor(file, query))
  }

  add(): void {
    const { compiler, session } = this
    const { isOn, skippedFolders } = session.transpiler.filterHints(session.preservesSymlinks)
    if (!isOn) return
    const excluded = [
      ...(skippedFolders ? [...skippedFolders.map(folder => toNative(folder)), IN_NODE_MODULES] : []),
      ...(unlessBroken(() => this.idleConditions()) ?? []),
    ]
    // Rspack tests these conditions without calling into JavaScript.
    const conditions = { test: SCRIPT, exclude: excluded.length ? excluded : undefined, dependency: { not: ['url'] } }
    compiler.options.module.rules.push(
      { ...conditions, use: (info: UseInfo) => this.loadersOf(info, 'before') } as RuleSetRule,
      {
        ...conditions,
        ...inMainThread(compiler),
        enforce: 'post',
        use: (info: UseInfo) => this.loadersOf(info, 'after'),
      } as RuleSetRule,
    )
    compiler.hooks.compilation.tap(NAME, compilation => {
      const { loader } = compiler.webpack.NormalModule.getCompilationHooks(compilation)
      loader.tap(NAME, context => this.stage.enter(context as Context))
      keepStageInMainThread(compilation)
    })
  }

  /**
   * Conditions for the files that already get all of the app's loaders and need nothing else. One for each extension.
   */
  private idleConditions(): object[] {
    if (this.session.transpiler.isDebugging) return []
    return EXTENSIONS.flatMap(extension => {
      const { engine } = this.session
      const app = toNative(standInsFor(`_${extension}`, engine).app)
      const uses = loadersFor(this.userRules, { engine, path: app, query: '', issuer: app })
      const conditions = conditionOf(uses.flatMap(use => use.rules))
      const compilers = uses.filter(use => compiles(use, app))
      if (!conditions || !this.needsNoLoader(compilers)) return []
      return [{ and: [new RegExp(`${escapeRegExp(extension)}$`), ...conditions] }]
    })
  }

  /** Whether these compilers do all that a file needs, so that our loader is not needed. */
  private needsNoLoader(compilers: LoaderUse[]): boolean {
    const { notApplied, configFiles, ownOptions } = this.session.transpiler.setup
    const babels = compilers.filter(isBabel)
    if (!babels.length) return compilers.length > 0 && notApplied !== undefined
    const differsByPlace = babels.some(({ options }) => BY_PLACE.some(name => parseOptions(options)[name]))
    return !configFiles.found.length && !ownOptions && !differsByPlace && !babels.some(measuresCoverage)
  }

  private planFor(resource: NativePath, query: string): LoaderPlan {
    return planLoaders(this.session.transpiler, this.userRules, resource, query)
  }

  private loadersOf(info: UseInfo, moment: 'before' | 'after'): RuleSetUseItem[] {
    const { transpiler } = this.session
    const { resource = '', realResource = resource } = info
    const file = toPath(resource)
    const isTaken = unlessBroken(() => resource === realResource && transpiler.takes(file))
    // Our loader can report a broken config, which a rule cannot.
    if (isTaken === undefined) return moment === 'after' ? [this.ownLoader()] : []
    if (!isTaken) return []
    const plan = this.planFor(resource, info.resourceQuery ?? '')
    const given = plan[moment].toReversed().map(use => this.itemOf(use))
    if (moment === 'before') return given

    const added = [...plan.before, ...plan.after]
    const namesOf = (uses: LoaderUse[]): string => uses.map(use => use.loader).join(' and ')
    if (added.length) transpiler.log(file, `given ${namesOf(added)}`, "the app's rule misses it")
    const needsHandover = added.some(isBabel) || plan.dropped.length > 0
    if (needsHandover || !this.needsNoLoader(plan.compilers)) return [this.ownLoader(), ...given]
    if (!added.length)
      transpiler.log(file, 'left alone', `${namesOf(plan.compilers)} compiles it, and no Babel config is missing`)
    return given
  }

  /** A loader as an item of `use`. Options from a function need an `ident`, by which the host finds them again. */
  private itemOf({ loader, options, rules }: LoaderUse): RuleSetUseItem {
    if (typeof options !== 'object') return { loader, options }
    const siblingsOf = (outer: RuleSetRule | undefined): unknown[] =>
      outer ? [...(outer.rules ?? []), ...(outer.oneOf ?? [])] : this.userRules
    // The `ident` comes from the rule's position, so that it is the same in every process.
    const place = rules.map((rule, depth) => siblingsOf(rules[depth + 1]).indexOf(rule))
    return { loader, options, ident: `aliases-${place.join('-')}-${memo(this.hashes, options, () => hashOf(options))}` }
  }

  private ownLoader(): RuleSetUseItem {
    const { appliesConfig } = this.session.transpiler.filterHints(false)
    const environment = process.env.BABEL_ENV ?? process.env.NODE_ENV
    return {
      loader: internalFile('transpile-loader'),
      // The `ident` is part of each module's identity, so a cache keeps Babel's environments apart.
      ident: `aliases-${hashOf([environment, appliesConfig])}`,
      options: { stage: this.stage },
    }
  }
}

const describe = (value: unknown): string => process.getBuiltinModule('node:util').inspect(value, { depth: 6 })

const hashOf = (value: unknown): string =>
  process.getBuiltinModule('node:crypto').hash('sha1', describe(value)).slice(0, 8)

const measuresCoverage = ({ options }: LoaderUse): boolean =>
  describe(parseOptions(options).plugins).includes('istanbul')
