import type { Answer } from '../../core/types.ts'
import type { LiveEngine } from '../../core/live-engine.ts'
import { AliasError } from '../../core/diagnostics/errors.ts'
import { describeMiss } from '../../core/diagnostics/miss.ts'
import { isRelative } from '../../core/paths.ts'
import { describeAnswer } from '../../core/diagnostics/wording.ts'
import { completePath, pathOf } from '../complete.ts'
import { sharedEngine } from '../../core/live-engine.ts'
import { preservesSymlinks } from '../node/flags.ts'
import { report } from '../../core/diagnostics/report.ts'
import { importersIn, likelyImporters } from './importers.ts'

/** The part of Jest's `ResolverOptions` that is read here. */
export interface JestResolverOptions {
  basedir: string
  conditions?: readonly string[]
  extensions?: readonly string[]
  rootDir?: string
  defaultResolver(specifier: string, options: JestResolverOptions): string
}

const { isAbsolute, relative } = process.getBuiltinModule('node:path')

/** `moduleFileExtensions` in Jest 29 and 30. */
const JEST_DEFAULTS = ['.js,.mjs,.cjs,.jsx,.ts,.tsx,.json,.node', '.js,.mjs,.cjs,.jsx,.ts,.mts,.cts,.tsx,.json,.node']
const DEFAULT_CONDITIONS = ['require', 'node', 'default']

/** Small, since each worker pays it and only watch mode gains from it. */
const REFRESH_BURST = 5

/** For Jest's `resolver` option. */
export function resolver(specifier: string, options: JestResolverOptions): string {
  const { rootDir, basedir, extensions = [], conditions } = options
  // Without `rootDir`, Jest is looking up what its config names, and an installed package comes first.
  const configured = rootDir ? undefined : orNothing(() => options.defaultResolver(specifier, options))
  if (configured) return configured
  const engine = sharedEngine(
    {},
    {
      root: rootDir ?? basedir,
      [JEST_DEFAULTS.includes(extensions.join()) ? 'fallbackExtensions' : 'extensions']: extensions,
    },
    REFRESH_BURST,
  )
  try {
    engine.catchUp()
    return new Lookup(engine, specifier, options).run()
  } catch (error) {
    // Jest swallows a resolver's error, except for a `#` specifier and under Plug'n'Play.
    // It passes no conditions when it only scans for related tests, where an import of types may well reach nothing.
    const isSwallowed = specifier[0] !== '#' && !process.versions.pnp
    if (error instanceof AliasError && isSwallowed && (conditions || error.place)) report(error.message)
    throw error
  }
}

function orNothing(resolve: () => string): string | undefined {
  try {
    return resolve()
  } catch (error) {
    if (error instanceof AliasError) throw error
    return undefined
  }
}

class Lookup {
  private readonly conditions: readonly string[]

  constructor(
    private readonly engine: LiveEngine,
    private readonly specifier: string,
    private readonly options: JestResolverOptions,
  ) {
    this.conditions = options.conditions ?? DEFAULT_CONDITIONS
  }

  run(): string {
    const { engine, specifier, options, conditions } = this
    const groups = importersIn(engine, options.basedir, options.extensions ?? [])
    const answers = groups.map(([file]) => engine.answer(specifier, file, conditions))
    const agree = new Set(answers.map(answer => answer && describeAnswer(answer))).size === 1
    if (agree && !answers[0]) return this.asWritten()
    const agreed = agree && this.follow(answers[0])
    if (agreed) return agreed

    const importers = likelyImporters(engine, groups, specifier)
    const reached = new Map(
      importers.map(importer => [this.follow(engine.answer(specifier, importer, conditions)), importer]),
    )
    reached.delete(undefined)
    if (reached.size === 1) return [...reached.keys()][0]!
    if (reached.size) throw this.ambiguity(reached)
    throw Object.assign(new AliasError(describeMiss(engine, specifier, importers[0], conditions)), {
      code: 'MODULE_NOT_FOUND',
    })
  }

  private follow(answer: Answer | undefined): string | undefined {
    const { options } = this
    switch (answer?.kind) {
      case 'file':
        return answer.query || preservesSymlinks
          ? orNothing(() => options.defaultResolver(answer.linkPath + answer.query, options))
          : answer.path
      case 'package':
        return (
          orNothing(() =>
            options.defaultResolver(answer.request + answer.query, { ...options, basedir: answer.from }),
          ) ?? answer.file?.path
        )
      case 'external':
        throw new AliasError(
          `${JSON.stringify(this.specifier)} is mapped to ${answer.url}, and Jest cannot load a URL. Map it to a file in "moduleNameMapper".`,
        )
      default:
        return answer?.final ? undefined : orNothing(() => this.asWritten())
    }
  }

  /** Jest's own answer; where it has none, `./sum.js` still finds `sum.ts`. */
  private asWritten(): string {
    const { engine, specifier, options } = this
    try {
      return options.defaultResolver(specifier, options)
    } catch (error) {
      const file =
        (isRelative(specifier) || isAbsolute(specifier)) && completePath(engine, pathOf(specifier, options.basedir))
      if (!file) throw error
      return options.defaultResolver(file, options)
    }
  }

  private ambiguity(reached: Map<string | undefined, string>): AliasError {
    const show = (path: string): string => relative(this.engine.root, path).replaceAll('\\', '/')
    const lines = [...reached].map(([file, importer]) => `  from ${show(importer)} it is ${show(file!)}`)
    return new AliasError(
      [
        `${JSON.stringify(this.specifier)} means different files in one folder, and Jest keeps one answer per folder:`,
        ...lines,
        '  Move one of the importers to another folder, or map the specifier in "moduleNameMapper".',
      ].join('\n'),
    )
  }
}
