import type { Answer, FileAnswer, MissAnswer, PackageAnswer } from '../../core/types.ts'
import { AliasError } from '../../core/diagnostics/errors.ts'
import { describeMiss } from '../../core/diagnostics/miss.ts'
import { isRelative } from '../../core/paths.ts'
import { outranks } from '../../core/precedence.ts'
import { describeAnswer } from '../../core/diagnostics/wording.ts'
import { completePath, pathOf, queryForRequire } from '../complete.ts'
import { LiveEngine } from '../../core/live-engine.ts'
import { memo } from '../../core/memo.ts'
import { preservesSymlinks } from '../node/flags.ts'
import { report } from '../../core/diagnostics/report.ts'
import { userExtensions } from './extensions.ts'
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

const DEFAULT_CONDITIONS = ['require', 'node', 'default']

/** Small, since each worker pays it and only watch mode gains from it. */
const REFRESH_BURST = 5

/** By root and extensions, which differ between the projects of one run. */
const engines = new Map<string, LiveEngine>()

/** For Jest's `resolver` option. */
export function resolver(specifier: string, options: JestResolverOptions): string {
  const { rootDir, basedir, extensions = [], conditions } = options
  // Without `rootDir`, Jest is looking up what its config names, and an installed package comes first.
  const configured = rootDir ? undefined : orNothing(() => options.defaultResolver(specifier, options))
  if (configured) return configured
  const engine = engineFor(rootDir ?? basedir, extensions)
  try {
    engine.catchUp()
    return new Lookup(engine, specifier, options).run()
  } catch (error) {
    // Jest swallows a resolver's error, except for a `#` specifier and under Plug'n'Play.
    const isSwallowed = specifier[0] !== '#' && !process.versions.pnp
    // It passes no conditions when it only scans for related tests, where an import of types may well reach nothing.
    const isScan = !conditions
    if (error instanceof AliasError && isSwallowed && (!isScan || error.place)) report(error.message)
    throw error
  }
}

function engineFor(root: string, extensions: readonly string[]): LiveEngine {
  return memo(engines, `${root}\0${extensions.join()}`, () => {
    const host = { root, extensions: userExtensions(extensions), fallbackExtensions: extensions }
    return new LiveEngine({}, host, REFRESH_BURST)
  })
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
    const allAgree = answers.length === 1 || new Set(answers.map(answer => answer && describeAnswer(answer))).size === 1
    if (allAgree && !answers[0]) return this.asWritten()
    const agreedFile = allAgree ? this.follow(answers[0]) : undefined
    return agreedFile ?? this.forImporters(likelyImporters(engine, groups, specifier))
  }

  private forImporters(importers: string[]): string {
    const { engine, specifier, conditions } = this
    const importerByFile = new Map<string, string>()
    for (const importer of importers) {
      const file = this.follow(engine.answer(specifier, importer, conditions))
      if (file) importerByFile.set(file, importer)
    }
    const [file, otherFile] = importerByFile.keys()
    if (otherFile) throw this.ambiguity(importerByFile)
    if (file) return file
    const miss = new AliasError(describeMiss(engine, specifier, importers[0], conditions))
    throw Object.assign(miss, { code: 'MODULE_NOT_FOUND' })
  }

  private follow(answer: Answer | undefined): string | undefined {
    switch (answer?.kind) {
      case undefined:
        return orNothing(() => this.asWritten())
      case 'file':
        return this.toFile(answer)
      case 'package':
        return this.toPackage(answer)
      case 'missing':
        return this.afterMiss(answer)
      case 'external':
        throw new AliasError(
          `${JSON.stringify(this.specifier)} is mapped to ${answer.url}, and Jest cannot load a URL. Map it to a file in "moduleNameMapper".`,
        )
    }
  }

  private toFile(answer: FileAnswer): string | undefined {
    const { project, disk } = this.engine
    const { extensions = [] } = this.options
    const query = queryForRequire(answer)
    const found = answer.isOpen && this.ask(disk.native(answer.target) + query)
    if (found && !outranks(project, answer, found, userExtensions(extensions))) return found
    return query || preservesSymlinks ? this.ask(answer.linkPath + query) : answer.path
  }

  private toPackage({ request, query, from, file }: PackageAnswer): string | undefined {
    return this.ask(request + query, { ...this.options, basedir: from }) ?? file?.path
  }

  private afterMiss({ final, targets }: MissAnswer): string | undefined {
    if (final) return undefined
    for (const { path, query } of targets) {
      const found = this.ask(this.engine.disk.native(path) + query)
      if (found) return found
    }
    return orNothing(() => this.asWritten())
  }

  private ask(specifier: string, options = this.options): string | undefined {
    return orNothing(() => options.defaultResolver(specifier, options))
  }

  /** Jest's own answer; where it has none, `./sum.js` still finds `sum.ts`. */
  private asWritten(): string {
    const { engine, specifier, options } = this
    try {
      return options.defaultResolver(specifier, options)
    } catch (error) {
      const isPath = isRelative(specifier) || isAbsolute(specifier)
      const file = isPath && completePath(engine, pathOf(specifier, options.basedir))
      if (!file) throw error
      return options.defaultResolver(file, options)
    }
  }

  private ambiguity(importerByFile: Map<string, string>): AliasError {
    const show = (path: string): string => relative(this.engine.root, path).replaceAll('\\', '/')
    const lines = [...importerByFile].map(([file, importer]) => `  from ${show(importer)} it is ${show(file)}`)
    return new AliasError(
      [
        `${JSON.stringify(this.specifier)} means different files in one folder, and Jest keeps one answer per folder:`,
        ...lines,
        '  Move one of the importers to another folder, or map the specifier in "moduleNameMapper".',
      ].join('\n'),
    )
  }
}
