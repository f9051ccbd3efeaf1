import type { Path } from '../../common/paths.ts'
import type { Answer, FileAnswer } from '../../core/index.ts'
import type { Offer } from '../../host/offers.ts'
import { AliasError, codeOf } from '../../common/errors.ts'
import { memo } from '../../common/memo.ts'
import { showFrom, toNative, toPath } from '../../common/paths.ts'
import { report } from '../../common/report.ts'
import { describeAnswer, describeMiss } from '../../core/index.ts'
import { usesOf } from '../../edit/uses.ts'
import { completePath, queryForRequire } from '../../host/complete.ts'
import { importersIn, likelyImporters } from '../../host/folder-importers.ts'
import { LiveEngine } from '../../host/live-engine.ts'
import { negotiate, runSync } from '../../host/negotiate.ts'
import { preservesSymlinks } from '../node/flags.ts'
import { userExtensions } from './extensions.ts'

/** The part of Jest's `ResolverOptions` that is read here. */
export interface JestResolverOptions {
  basedir: string
  conditions?: readonly string[]
  extensions?: readonly string[]
  rootDir?: string
  defaultResolver(specifier: string, options: JestResolverOptions): string
}

const NOT_FOUND = 'MODULE_NOT_FOUND'
const DEFAULT_CONDITIONS = ['require', 'node', 'default']

/**
 * The time for checking the disk, in milliseconds. It is small, since each worker spends it and only watch mode needs
 * it.
 */
const REFRESH_BURST = 5

/** The engines by root and extensions, which differ between the projects of one run. */
const engines = new Map<string, LiveEngine>()

/**
 * The function for Jest's `resolver` option.
 *
 * @example
 * module.exports = { resolver: 'unplugin-aliases/jest' }
 */
export function resolver(specifier: string, options: JestResolverOptions): string {
  const { rootDir, basedir, extensions = [], conditions } = options
  // Without `rootDir`, Jest is resolving a name in its own config, and an installed package comes first.
  const configured = rootDir ? undefined : unlessNotFound(() => options.defaultResolver(specifier, options))
  if (configured) return configured
  const engine = engineFor(rootDir ?? basedir, extensions)
  try {
    engine.catchUpAfterPause()
    return new Lookup(engine, specifier, options).run()
  } catch (error) {
    // Jest swallows a resolver's error, except for a `#` specifier and under Plug'n'Play.
    const isSwallowed = specifier[0] !== '#' && !process.versions.pnp
    // Jest passes no conditions when it only scans for related tests. There, an import of types may reach nothing.
    const isScan = !conditions
    if (!(error instanceof AliasError) || !isSwallowed) throw error
    const isExpected =
      !error.place && (isScan || (codeOf(error) === NOT_FOUND && isOptional(engine, specifier, options)))
    if (!isExpected) report(error.message)
    throw error
  }
}

/** Whether every file of the folder that loads the specifier handles its absence. */
function isOptional(engine: LiveEngine, specifier: string, { basedir, extensions = [] }: JestResolverOptions): boolean {
  const files = importersIn(engine, toPath(basedir), extensions).flat()
  const importers = files.filter(file => engine.disk.read(file)?.includes(specifier))
  const uses = importers.flatMap(importer => usesOf(engine, { specifier, importer }))
  return uses.length > 0 && uses.every(use => use.isOptional)
}

function engineFor(root: string, extensions: readonly string[]): LiveEngine {
  return memo(engines, `${root}\0${extensions.join()}`, () => {
    const host = { root, extensions: userExtensions(extensions), fallbackExtensions: extensions }
    return new LiveEngine({}, host, REFRESH_BURST)
  })
}

function unlessNotFound(resolve: () => string): string | undefined {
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
    const groups = importersIn(engine, toPath(options.basedir), options.extensions ?? [])
    const answers = groups.map(([file]) => engine.answer(specifier, file, conditions))
    const allAgree = answers.length === 1 || new Set(answers.map(answer => answer && describeAnswer(answer))).size === 1
    if (allAgree && !answers[0]) return this.asWritten()
    const agreedFile = allAgree ? this.follow(groups[0][0], answers[0]) : undefined
    return agreedFile ?? this.forImporters(likelyImporters(engine, groups, specifier))
  }

  private forImporters(importers: Path[]): string {
    const { engine, specifier, conditions } = this
    const importerByFile = new Map<string, Path>()
    for (const importer of importers) {
      const file = this.follow(importer, engine.answer(specifier, importer, conditions))
      if (file) importerByFile.set(file, importer)
    }
    const [file, otherFile] = importerByFile.keys()
    if (otherFile) throw this.ambiguity(importerByFile)
    if (file) return file
    const miss = new AliasError(describeMiss(engine, specifier, importers[0], conditions))
    throw Object.assign(miss, { code: NOT_FOUND })
  }

  private follow(importer: Path, answer: Answer | undefined): string | undefined {
    const { engine, specifier, conditions, options } = this
    if (answer?.kind === 'external') {
      throw new AliasError(
        `${JSON.stringify(specifier)} is mapped to ${answer.url}, and Jest cannot load a URL. Map it to a file in "moduleNameMapper".`,
      )
    }
    if (answer?.kind === 'file' && !answer.isOpen) return this.finished(answer)
    const negotiator = { engine, userExtensions: userExtensions(options.extensions ?? []) }
    const outcome = runSync(negotiate<string>(negotiator, { specifier, importer, conditions }, answer), offer => {
      const found = this.resolveOffer(offer)
      return found ? { found, file: toPath(found) } : {}
    })
    if (outcome.kind === 'refused') return this.finished(outcome.answer)
    return outcome.kind === 'found' ? outcome.found : undefined
  }

  private resolveOffer(offer: Offer): string | undefined {
    switch (offer.kind) {
      case 'target':
        return this.ask(toNative(offer.path) + queryForRequire(offer.query, offer.answer))
      case 'package':
        return this.ask(offer.request + offer.query, { ...this.options, basedir: toNative(offer.from) })
      case 'name':
        return unlessNotFound(() => this.asWritten())
    }
  }

  /**
   * The result for our own file. Jest is asked only if links must not be followed, or if a query is part of the file's
   * name.
   */
  private finished(answer: FileAnswer): string | undefined {
    const query = queryForRequire(answer.query, answer)
    return query || preservesSymlinks ? this.ask(toNative(answer.linkPath) + query) : toNative(answer.path)
  }

  private ask(specifier: string, options = this.options): string | undefined {
    return unlessNotFound(() => options.defaultResolver(specifier, options))
  }

  /** Jest's own answer. If it has none, `./sum.js` still finds `sum.ts`. */
  private asWritten(): string {
    const { engine, specifier, options } = this
    try {
      return options.defaultResolver(specifier, options)
    } catch (error) {
      const file = completePath(engine, specifier, toPath(options.basedir))
      if (!file) throw error
      return options.defaultResolver(toNative(file), options)
    }
  }

  private ambiguity(importerByFile: Map<string, Path>): AliasError {
    const show = (path: Path): string => showFrom(this.engine.root, path)
    const lines = [...importerByFile].map(([file, importer]) => `  from ${show(importer)} it is ${show(toPath(file))}`)
    return new AliasError(
      [
        `${JSON.stringify(this.specifier)} means different files in one folder, and Jest keeps one answer per folder:`,
        ...lines,
        '  Move one of the importers to another folder, or map the specifier in "moduleNameMapper".',
      ].join('\n'),
    )
  }
}
