// The transpile stage as two rules: they give an outside file the app's loaders that it lacks, and ours if that has work.
import type { Compiler, RuleSetRule, RuleSetUseItem } from 'webpack'
import type { Session } from '../shared/session.ts'
import type { Plan } from './babel-rule.ts'
import type { Context } from './loader-stage.ts'
import type { LoaderUse } from './rules.ts'
import { NAME, unlessBroken } from '../../core/diagnostics/errors.ts'
import { escapeRegExp } from '../../core/disk/text.ts'
import { memo } from '../../core/memo.ts'
import { standInsFor } from '../../transpile/config-files.ts'
import { compiles, isBabel, planFor } from './babel-rule.ts'
import { LoaderStage } from './loader-stage.ts'
import { conditionOf, loadersFor, parseOptions } from './rules.ts'

interface UseInfo {
  realResource?: string
  resource?: string
  resourceQuery?: string
}

const EXTENSIONS = ['.js', '.mjs', '.cjs', '.jsx', '.ts', '.mts', '.cts', '.tsx']
/** `a.js`, `a.mts`, `a.tsx` */
const SCRIPT = /\.[cm]?[jt]sx?$/
/** `/app/node_modules/a/index.js` */
const INSTALLED = /[/\\]node_modules[/\\]/
/** babel-loader's options under which the config may differ from one folder to the next. */
const BY_PLACE = ['only', 'overrides', 'test', 'include', 'configFile', 'extends', 'root', 'rootMode', 'cwd']

export function addTranspileRule(compiler: Compiler, session: Session): void {
  // Other plugins may still add rules. The later hooks serve a plugin that is applied to a finished compiler.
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
    const { isOn, untaken } = session.transpiler.outlook(session.preservesSymlinks)
    if (!isOn) return
    const uncalled = [...(untaken ? [...untaken, INSTALLED] : []), ...(unlessBroken(() => this.idleConditions()) ?? [])]
    // Rspack tests these conditions without calling into JavaScript.
    const conditions = { test: SCRIPT, exclude: uncalled.length ? uncalled : undefined, dependency: { not: ['url'] } }
    compiler.options.module.rules.push(
      { ...conditions, use: (info: UseInfo) => this.loadersOf(info, 'before') } as RuleSetRule,
      { ...conditions, enforce: 'post', use: (info: UseInfo) => this.loadersOf(info, 'after') } as RuleSetRule,
    )
    compiler.hooks.compilation.tap(NAME, compilation => {
      const { loader } = compiler.webpack.NormalModule.getCompilationHooks(compilation)
      loader.tap(NAME, context => this.stage.enter(context as Context))
    })
  }

  /** For each extension, the files that get every loader of the app's and need nothing else. */
  private idleConditions(): object[] {
    if (this.session.transpiler.isDebugging) return []
    return EXTENSIONS.flatMap(extension => {
      const { app } = standInsFor(`_${extension}`, this.session.engine.project)
      const uses = loadersFor(this.userRules, { path: app, query: '', issuer: app })
      const conditions = conditionOf(uses.flatMap(use => use.rules))
      const compilers = uses.filter(use => compiles(use, app))
      if (!conditions || !this.needsNoLoader(compilers)) return []
      return [{ and: [new RegExp(`${escapeRegExp(extension)}$`), ...conditions] }]
    })
  }

  /** Whether a file under these compilers is finished by them. */
  private needsNoLoader(compilers: LoaderUse[]): boolean {
    const { notApplied, configFiles, ownOptions } = this.session.transpiler.setup
    const babels = compilers.filter(isBabel)
    if (!babels.length) return compilers.length > 0 && notApplied !== undefined
    const differsByPlace = babels.some(({ options }) => BY_PLACE.some(name => parseOptions(options)[name]))
    return !configFiles.found.length && !ownOptions && !differsByPlace && !babels.some(measuresCoverage)
  }

  private planFor(file: string, query: string): Plan {
    const { engine, transpiler } = this.session
    const addsBabel = transpiler.setup.babelOption !== false
    return planFor(this.userRules, file, query, standInsFor(file, engine.project), addsBabel)
  }

  private loadersOf(info: UseInfo, moment: 'before' | 'after'): RuleSetUseItem[] {
    const { transpiler } = this.session
    const file = info.resource ?? ''
    const isTaken = unlessBroken(() => file === (info.realResource ?? file) && transpiler.takes(file))
    // Our loader can report a broken config, which a rule cannot.
    if (isTaken === undefined) return moment === 'after' ? [this.ownLoader()] : []
    if (!isTaken) return []
    const plan = this.planFor(file, info.resourceQuery ?? '')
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

  /** Options that a function gives must have a name, by which the host finds them again. */
  private itemOf({ loader, options, rules }: LoaderUse): RuleSetUseItem {
    if (typeof options !== 'object') return { loader, options }
    const siblingsOf = (outer: RuleSetRule | undefined): unknown[] =>
      outer ? [...(outer.rules ?? []), ...(outer.oneOf ?? [])] : this.userRules
    // By its place among the rules, so that it is the same in every process.
    const place = rules.map((rule, depth) => siblingsOf(rules[depth + 1]).indexOf(rule))
    return { loader, options, ident: `aliases-${place.join('-')}-${memo(this.hashes, options, () => hashOf(options))}` }
  }

  private ownLoader(): RuleSetUseItem {
    const { createRequire } = process.getBuiltinModule('node:module')
    const { appliesConfig } = this.session.transpiler.outlook(false)
    const environment = process.env.BABEL_ENV ?? process.env.NODE_ENV
    return {
      loader: createRequire(import.meta.url).resolve('#internal/transpile-loader'),
      // Part of each module's identity, so that a cache keeps Babel's environments apart.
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
