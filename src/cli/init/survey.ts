// The present state of a package: its tools, their rows, and what each row would be as a declaration.
import type { Path } from '../../common/paths.ts'
import type { Package } from './package.ts'
import type { Cause, Row, Setup } from './setup.ts'
import type { Use } from './uses.ts'
import { dirname, isRelative, relative, resolveFrom, withoutSlash } from '../../common/paths.ts'
import { ANY, fillStar } from '../../common/patterns.ts'
import { isBare } from '../../common/specifier.ts'
import { namesPackage } from '../../project/packages.ts'
import { declaredOutcome, fileAt } from './outcome.ts'
import { patternMatcher } from './rows.ts'
import { isPath } from './setup.ts'
import { readBabel } from './tools/babel.ts'
import { readBundlers } from './tools/bundlers.ts'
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

export const specifierFor = (pattern: string): string => fillStar(pattern, ANY)

export class Survey {
  readonly setups: Setup[]
  readonly uses: Use[]
  /**
   * Each row as keys of `paths`. Only keys that an import could need: `@` alone reaches nothing unless `src` has an
   * index.
   */
  readonly mappings = new Map<Row, Mapping[]>()
  /** The setups that each setup is merged into. */
  readonly bases = new Map<Setup, Setup[]>()

  constructor(readonly owner: Package) {
    const readers = [readBundlers, readFrameworks, readJest, readBabel, readNodeTools, readEslint]
    this.setups = readers.flatMap(read => read(owner))
    this.uses = this.setups.length ? findUses(owner, this.setups) : []
    for (const row of this.setups.flatMap(setup => setup.rows)) this.mappings.set(row, this.mappingsOf(row))
    for (const setup of this.setups) this.bases.set(setup, this.basesOf(setup))
  }

  /** All the rows that a tool tries, in order. */
  rowsOf(setup: Setup, seen: readonly Setup[] = []): Row[] {
    if (seen.includes(setup)) return []
    const followed = this.setups.filter(({ tool }) => setup.follows?.includes(tool))
    const inherited = (others: Setup[]): Row[] => others.flatMap(other => this.rowsOf(other, [...seen, setup]))
    return [...inherited(this.bases.get(setup)!), ...setup.rows, ...inherited(followed)]
  }

  usesOf({ pattern }: Pick<Mapping, 'pattern'>): Use[] {
    const { apply } = patternMatcher(pattern)
    return this.uses.filter(({ text }) => apply(text, '') !== undefined && (pattern !== '*' || isBare(text)))
  }

  /**
   * Finds an import of a config by another file, other than to merge into it. That file may use the aliases without the
   * plugins.
   */
  importOf(setup: Setup): Use | undefined {
    const { file } = setup.place
    const merging = this.setups.filter(other => this.bases.get(other)!.includes(setup)).map(other => other.place.file)
    const isEdited = setup.rows.length > 0 || !setup.isWired
    if (!isEdited || file === this.owner.manifestPath || setup.tool === 'Node') return undefined
    return this.uses.find(
      use => use.kind === 'code' && !merging.includes(use.importer) && this.fileOf(use.text, use.importer) === file,
    )
  }

  /** Why a row is not one of the project's own aliases, judging by the row alone. */
  causeOf(row: Row): Cause | undefined {
    if (row.cause || !row.remove) return row.cause
    const { engine, importer } = this.owner
    const mappings = this.mappings.get(row)!
    const targets = mappings.flatMap(mapping => mapping.targets)
    if (!targets.length) return 'expression'
    if (targets.some(isRelative)) return 'relative'
    const isSwap = (target: string): boolean => !isPath(target) || engine.isInstalled(target)
    if (targets.some(isSwap) || mappings.some(({ pattern }) => this.shadowsPackage(pattern))) return 'swap'
    const isDeclared = mappings.every(({ pattern }) =>
      engine.matches(specifierFor(pattern), importer).some(({ rule }) => rule.key === pattern),
    )
    if (isDeclared) return undefined
    if (
      targets.filter(isPath).some(target => STAND_IN.test(relative(this.owner.folder, target))) &&
      !STAND_IN.test(row.key)
    )
      return 'stub'
    const isOneFile = mappings.every(({ pattern }) => !pattern.includes('*'))
    const others = [...this.mappings].flatMap(([other, ofOther]) => (other === row ? [] : ofOther))
    const isRepeated = others.some(({ pattern }) => pattern === mappings[0].pattern)
    return isOneFile && !isRepeated && !mappings.some(mapping => this.usesOf(mapping).length)
      ? 'for-dependency'
      : undefined
  }

  private shadowsPackage(pattern: string): boolean {
    const { engine, importer } = this.owner
    return namesPackage(engine, pattern.replace(/\/?\*.*/, ''), importer)
  }

  private mappingsOf(row: Row): Mapping[] {
    const { engine, importer } = this.owner
    const all = row.patterns.flatMap(pattern => {
      const targets = row.rewrite(specifierFor(pattern), importer, engine)?.map(withoutSlash)
      return targets ? [{ pattern, targets }] : []
    })
    if (all.length < 2) return all
    const [exact, wildcard] = all
    const [target] = exact.targets
    if (!isPath(target)) return this.usesOf(wildcard).length ? all.filter(one => this.usesOf(one).length) : [exact]
    const hasFile = fileAt(engine, target) !== undefined
    if (hasFile && !engine.disk.isFolder(target)) return [exact]
    const wildcardRule = declaredOutcome(engine, { text: specifierFor(wildcard.pattern), importer })?.rule
    const isNamedIndex = hasFile && /\w/.test(exact.pattern) && wildcardRule?.key !== wildcard.pattern
    return isNamedIndex || this.usesOf(exact).length ? all : [wildcard]
  }

  private basesOf({ bases = [], place }: Setup): Setup[] {
    const files = bases.map(specifier => this.fileOf(specifier, place.file))
    return this.setups.filter(other => files.includes(other.place.file))
  }

  private fileOf(specifier: string, importer: Path): Path | undefined {
    return isRelative(specifier) ? fileAt(this.owner.engine, resolveFrom(dirname(importer), specifier)) : undefined
  }
}
