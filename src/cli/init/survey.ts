// The present state of a package: its tools, their rows, and what each row would be as a declaration.
import type { Path } from '../../common/paths.ts'
import type { Package } from './package.ts'
import type { Cause, Copy, Row, Setup } from './setup.ts'
import type { Use } from './uses.ts'
import { extname, isRelative, relative, withoutSlash } from '../../common/paths.ts'
import { ANY, fillStar } from '../../common/patterns.ts'
import { hasScriptExtension } from '../../common/scripts.ts'
import { isBare } from '../../common/specifier.ts'
import { isCatchAll, rulesFor } from '../../core/index.ts'
import { namesPackage } from '../../project/packages.ts'
import { readText } from '../../project/sources.ts'
import { absentPart } from '../../project/targets.ts'
import { declaredOutcome, fileAt, importedFile } from './outcome.ts'
import { PrefixIndex } from '../../common/prefix-index.ts'
import { patternMatcher } from './rows.ts'
import { BELONGS_TO_TOOL, isPath } from './setup.ts'
import { readBabel } from './tools/babel.ts'
import { readBundlers } from './tools/bundlers.ts'
import { readCopies } from './tools/copies.ts'
import { readEslint } from './tools/eslint.ts'
import { readFrameworks } from './tools/frameworks.ts'
import { readJest } from './tools/jest.ts'
import { readNodeTools } from './tools/node.ts'
import { findUses } from './uses.ts'

/** A key of `paths`, with `ANY` for the `*` of its targets. */
export interface Mapping {
  pattern: string
  targets: string[]
}

/** `test/__mocks__/api.js`, `src/fileStub.js`, `empty.js` */
const STAND_IN = /(?:^|[^a-z])(?:mock|stub|fake|empty|noop)s?(?![a-z])|[a-z](?:Mock|Stub)s?(?![a-z])/

/** `@*`, `~*`: a key in which a name follows the sign directly. */
const SIGN_AND_NAME = /^\W\*$/
/** `config.resolve.alias`, `{ resolve } = config` */
const MAY_READ_ALIASES = /\balias\b|\.resolve\b(?!\()/

export const specifierFor = (pattern: string): string => fillStar(pattern, ANY)

export class Survey {
  readonly setups: Setup[]
  readonly copies: Copy[]
  readonly uses: Use[]
  /**
   * Each row as keys of `paths`. Only keys that an import could need: `@` alone reaches nothing unless `src` has an
   * index.
   */
  readonly mappings = new Map<Row, Mapping[]>()
  /** The setups that each setup is merged into, at any depth. */
  readonly bases = new Map<Setup, Setup[]>()

  private readonly usesByText: PrefixIndex<Use>

  constructor(readonly owner: Package) {
    const readers = [readBundlers, readFrameworks, readJest, readBabel, readNodeTools, readEslint]
    this.setups = readers.flatMap(read => read(owner))
    this.copies = readCopies(owner, this.setups)
    this.uses = this.setups.length ? findUses(owner, this.setups) : []
    this.usesByText = new PrefixIndex(this.uses, use => use.text)
    for (const row of this.setups.flatMap(setup => setup.rows)) this.mappings.set(row, this.mappingsOf(row))
    for (const setup of this.setups) this.bases.set(setup, this.basesOf(setup))
  }

  /** Whether the package declares an alias, has one in a tool's config, or imports through one. */
  hasAliases(): boolean {
    const { engine, importer, files } = this.owner
    const declares = rulesFor(engine, importer).some(
      rule => !isCatchAll(rule) && files.includes(rule.locate()?.file as Path),
    )
    const hasRow = [...this.mappings].some(
      ([row, { length }]) => length > 0 && !BELONGS_TO_TOOL.includes(this.causeOf(row)),
    )
    return declares || hasRow || this.copies.length > 0 || this.uses.some(use => this.isAliased(use))
  }

  /** Whether an import reaches its file through a declared alias. */
  isAliased(use: Use): boolean {
    const outcome = use.kind === 'name' || isRelative(use.text) ? undefined : declaredOutcome(this.owner.engine, use)
    return Boolean(outcome?.isCertain) && !['exports', 'appPackage'].includes(outcome!.rule!.source)
  }

  /** All the rows that a tool tries, in order. */
  rowsOf(setup: Setup, seen: readonly Setup[] = []): Row[] {
    if (seen.includes(setup)) return []
    const followed = this.setups.filter(({ tool }) => setup.follows?.includes(tool))
    const inherited = (others: Setup[]): Row[] => others.flatMap(other => this.rowsOf(other, [...seen, setup]))
    return [...this.bases.get(setup)!.flatMap(base => base.rows), ...setup.rows, ...inherited(followed)]
  }

  usesOf({ pattern }: Pick<Mapping, 'pattern'>): Use[] {
    const { apply, start = '' } = patternMatcher(pattern)
    return this.usesByText
      .startingWith(start)
      .filter(({ text }) => apply(text, '') !== undefined && (pattern !== '*' || isBare(text)))
  }

  /**
   * Finds an import of a config by another file, other than to merge into it. That file may use the aliases without the
   * plugins.
   */
  importOf(setup: Setup): Use | undefined {
    const { file } = setup.place
    const merging = this.setups.filter(other => this.bases.get(other)!.includes(setup)).map(other => other.place.file)
    const isEdited = setup.rows.length > 0 || !(setup.isWired || this.bases.get(setup)!.length)
    if (!isEdited || file === this.owner.manifestPath || setup.tool === 'Node') return undefined
    return this.uses.find(({ kind, text, importer }) => {
      const imported = kind === 'code' && !merging.includes(importer) && importedFile(this.owner.engine, text, importer)
      if (!imported) return false
      // A config that merges this one passes its aliases on.
      return imported === file || (merging.includes(imported) && MAY_READ_ALIASES.test(readText(importer)?.text ?? ''))
    })
  }

  /** Why a row is not one of the project's own aliases, judging by the row alone. */
  causeOf(row: Row): Cause | undefined {
    if (row.cause || !row.remove) return row.cause
    const { engine, importer } = this.owner
    const mappings = this.mappings.get(row) ?? this.mappingsOf(row)
    const targets = mappings.flatMap(mapping => mapping.targets)
    if (!targets.length) return 'expression'
    if (targets.some(isRelative)) return 'relative'
    const isSwap = (target: string): boolean => !isPath(target) || engine.isInstalled(target)
    const isDeclared = mappings.every(({ pattern }) =>
      engine.matches(specifierFor(pattern), importer).some(({ rule }) => rule.key === pattern),
    )
    if (targets.some(isSwap) || mappings.some(({ pattern }) => this.shadowsPackage(pattern, isDeclared))) return 'swap'
    const isUsed = (): boolean => mappings.some(mapping => this.usesOf(mapping).length)
    if (targets.filter(isPath).every(target => absentPart(engine, target)) && !isUsed()) return 'dead'
    if (isDeclared) return undefined
    if (this.leadsToStandIn(row)) return 'stub'
    const isOneFile = mappings.every(({ pattern }) => !pattern.includes('*'))
    if (!isOneFile || isUsed()) return undefined
    const others = [...this.mappings].flatMap(([other, ofOther]) => (other === row ? [] : ofOther))
    const isRepeated = others.some(({ pattern }) => pattern === mappings[0].pattern)
    return isRepeated ? undefined : 'for-dependency'
  }

  /** Whether a row leads to a mock or a stub, and so differs from the editor on purpose. */
  leadsToStandIn(row: Row): boolean {
    const targets = this.mappings.get(row)?.flatMap(mapping => mapping.targets) ?? []
    return (
      targets.filter(isPath).some(target => STAND_IN.test(relative(this.owner.folder, target))) &&
      !STAND_IN.test(row.key)
    )
  }

  /** Whether a key replaces a package. One that the project builds itself, and declares a key for, does not count. */
  private shadowsPackage(pattern: string, isDeclared: boolean): boolean {
    const { engine, importer, project } = this.owner
    const name = pattern.replace(/\/?\*.*/, '')
    const isOwn = isDeclared && project.manifests.some(({ data }) => data.name === name)
    return !isOwn && namesPackage(engine, name, importer)
  }

  /** Turns `@*` into `@/*`, unless an import needs more. `@*` would match every scoped package. */
  private narrowed(pattern: string, row: Row): string {
    if (!SIGN_AND_NAME.test(pattern)) return pattern
    const { engine } = this.owner
    const reachesFile = ({ text, importer }: Use): boolean =>
      Boolean(row.rewrite(text, importer, engine)?.some(target => isPath(target) && fileAt(engine, target)))
    const isNeeded = this.usesOf({ pattern }).some(use => use.text[1] !== '/' && reachesFile(use))
    return isNeeded ? pattern : `${pattern[0]}/*`
  }

  mappingsOf(row: Row): Mapping[] {
    const { engine, importer } = this.owner
    const all = row.patterns.flatMap(written => {
      const pattern = this.narrowed(written, row)
      const targets = row.rewrite(specifierFor(pattern), importer, engine)?.map(withoutSlash)
      return targets ? [{ pattern, targets }] : []
    })
    if (all.length < 2) return all
    const [exact, wildcard] = all
    const [target] = exact.targets
    if (!isPath(target)) return this.usesOf(wildcard).length ? all.filter(one => this.usesOf(one).length) : [exact]
    const hasFile = fileAt(engine, target) !== undefined
    const namesFile = hasFile || hasScriptExtension(target) || extname(target) === '.json'
    if (namesFile && !engine.disk.isFolder(target)) return [exact]
    const wildcardRule = declaredOutcome(engine, { text: specifierFor(wildcard.pattern), importer })?.rule
    const isNamedIndex = hasFile && /\w/.test(exact.pattern) && wildcardRule?.key !== wildcard.pattern
    return isNamedIndex || this.usesOf(exact).length ? all : [wildcard]
  }

  private basesOf(setup: Setup): Setup[] {
    const found = new Set([setup])
    // The loop also visits the setups that it adds.
    for (const { bases = [], place } of found) {
      const files = bases.map(specifier => importedFile(this.owner.engine, specifier, place.file))
      for (const other of this.setups) if (files.includes(other.place.file)) found.add(other)
    }
    return [...found].slice(1).reverse()
  }
}
