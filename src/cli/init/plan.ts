// Decides which of the tools' aliases are removed, and which tools get our plugin. The plan starts with every possible
// change. It then takes changes back, one by one, until every tool resolves every name as before.
import type { Place } from '../../common/errors.ts'
import type { Declaration } from './declare.ts'
import type { Difference } from './proof.ts'
import type { Cause, Row, Setup } from './setup.ts'
import type { Survey } from './survey.ts'
import { Declarations } from './declare.ts'
import { declaredOutcome } from './outcome.ts'
import { PrefixIndex } from '../../common/prefix-index.ts'
import { findBypassedUse, findDifference } from './proof.ts'
import { isPath } from './setup.ts'
import { specifierFor } from './survey.ts'

export interface Hold {
  cause: Cause
  /** The import or the other declaration that causes the hold. */
  place?: Place
  name?: string
  /** Whether it follows from another hold, which is the one to report. */
  isImplied?: boolean
}

export class Plan {
  /** The rows that `init` cannot move, each with the reason. */
  readonly held = new Map<Row, Hold>()
  /** The tools that do not get our plugin, each with the reason. */
  readonly blocked = new Map<Setup, Hold>()
  declarations = new Declarations()
  /** The rows that need a new declaration. */
  private readonly declaring = new Set<Row>()
  /** The rows that go to the `alias` option, because `paths` cannot replace them. */
  private readonly asOption = new Set<Row>()

  /** `requested` holds the declarations of `--alias`. The surveys already see them. */
  constructor(
    readonly surveys: readonly Survey[],
    private readonly requested: readonly Declaration[],
  ) {
    for (const survey of surveys) this.holdFromTheStart(survey)
    // Each round takes back one more change, so the loop ends.
    for (let isSettled = false; !isSettled;) {
      for (const survey of surveys) this.addImpliedHolds(survey)
      this.declareAll()
      isSettled = surveys.every(survey => this.holdForDifference(survey))
    }
  }

  leaves(row: Row): boolean {
    return !this.held.has(row)
  }

  /** Whether the tool will have our plugin, in its own config or in one that it is merged into. */
  hasPlugin(survey: Survey, setup: Setup): boolean {
    return (
      setup.isWired || (!this.blocked.has(setup) && survey.bases.get(setup)!.every(base => !this.blocked.has(base)))
    )
  }

  private hold(rows: readonly Row[], hold: Hold): void {
    for (const row of rows) if (!this.held.has(row)) this.held.set(row, hold)
  }

  private block(setup: Setup, hold: Hold): void {
    if (!this.blocked.has(setup) && !setup.isWired) this.blocked.set(setup, hold)
  }

  private holdFromTheStart(survey: Survey): void {
    for (const setup of survey.setups) {
      for (const row of setup.rows) {
        const cause = survey.causeOf(row)
        if (cause) this.hold([row], { cause })
      }
    }
    this.holdConflicts(survey)
    for (const setup of survey.setups) {
      const isMerged = survey.bases.get(setup)!.length > 0
      if (setup.cause && !isMerged) this.block(setup, { cause: setup.cause })
      if (setup.bases?.length) this.hold(setup.rows, { cause: 'merged' })
      const place = survey.importOf(setup)?.place
      if (place) {
        this.block(setup, { cause: 'imported', place })
        this.hold(setup.rows, { cause: 'imported', place, isImplied: !setup.isWired })
      }
      const bypassed = findBypassedUse(survey, setup)
      const family = [setup, ...survey.bases.get(setup)!]
      for (const member of bypassed ? family : [])
        this.block(member, { cause: 'own-resolver', place: bypassed!.place, name: bypassed!.text })
      const own = family.flatMap(({ rows }) => rows)
      const opaque = own.find(row => row.isOpaque)
      if (opaque) this.hold(own, { cause: 'beside-unreadable', place: opaque.place })
    }
  }

  /** Keeps the rows of two tools that disagree about an alias, unless the editor agrees with one of them. */
  private holdConflicts({ owner, mappings }: Survey): void {
    const { engine, importer } = owner
    const claims = [...mappings]
      .filter(([row]) => !['stub', 'dead'].includes(this.held.get(row)?.cause ?? ''))
      .flatMap(([row, ofRow]) => ofRow.map(({ pattern, targets }) => ({ row, pattern, target: targets.join('\n') })))
    const byPattern = new PrefixIndex(claims, claim => claim.pattern)
    for (const { row, pattern, target } of claims) {
      const declared = declaredOutcome(engine, { text: specifierFor(pattern), importer })
      // If the declared target is a file, the proof decides whether it is the same file.
      if (declared?.rule?.key === pattern && declared.rule.source !== 'baseUrl') {
        const agrees = declared.file !== undefined || declared.targets.join('\n') === target
        if (!agrees) this.hold([row], { cause: 'conflict', place: declared.rule.locate() })
        continue
      }
      const identity = (target: string): string => (isPath(target) && engine.complete({ path: target })) || target
      const differing = byPattern
        .startingWith(pattern)
        .find(other => other.pattern === pattern && identity(other.target) !== identity(target))
      if (differing) this.hold([row], { cause: 'conflict', place: differing.row.place })
    }
  }

  /**
   * Adds the holds that follow from others. An old plugin that stays blocks ours, and a tool without our plugin keeps
   * its rows.
   */
  private addImpliedHolds(survey: Survey): void {
    for (const setup of survey.setups) {
      const competing = (setup.oldPlugins ?? []).filter(plugin => plugin.competes).flatMap(plugin => plugin.rows)
      const staying = competing.find(row => !this.leaves(row))
      if (staying) this.block(setup, { ...this.held.get(staying)!, isImplied: true })
      // Babel needs our plugin only if some of its rows are removed.
      if (setup.rewrites === 'scripts' && setup.rows.length && !setup.rows.some(row => this.leaves(row)))
        this.block(setup, { ...this.held.get(setup.rows[0])!, isImplied: true })
      const hold = this.blocked.get(setup)
      if (hold) this.hold(setup.rows, { ...hold, isImplied: true })
    }
  }

  private declareAll(): void {
    this.declarations = new Declarations(this.requested)
    this.declaring.clear()
    for (const survey of this.surveys) {
      for (const [row, mappings] of survey.mappings) {
        for (const mapping of this.leaves(row) ? mappings : []) {
          const asOption = this.asOption.has(row) || Boolean(row.prefersOption)
          if (this.declarations.declare(survey.owner, mapping, survey.usesOf(mapping), asOption))
            this.declaring.add(row)
        }
      }
    }
  }

  /**
   * Looks for a name that the plan would resolve differently, and takes back the cause. Returns true if there was none.
   */
  private holdForDifference(survey: Survey): boolean {
    const difference = findDifference(survey, this)
    if (difference) this.takeBackCause(survey, difference)
    return !difference
  }

  /** Takes back the smallest part of the plan that may cause the difference. */
  private takeBackCause(survey: Survey, { setup, use, row, after }: Difference): void {
    const cause = use.kind === 'out-of-reach' ? 'out-of-reach' : 'differs'
    const hold: Hold = { cause, place: use.place, name: use.text }
    const removed = row && survey.mappings.has(row) && this.leaves(row) ? row : undefined
    const isBeyondPaths = removed && !after && cause === 'differs' && this.declaring.has(removed)
    if (isBeyondPaths && !this.asOption.has(removed)) return void this.asOption.add(removed)

    // The `alias` option marks an exact key with `$`.
    const answersNow = (pattern: string): boolean => [pattern, `${pattern}$`].includes(after?.rule?.key ?? '')
    const capturing = [...this.declaring].filter(other => other !== removed && other.patterns.some(answersNow))
    if (capturing.length) return this.hold(capturing, hold)
    if (removed) return this.hold([removed], hold)

    const family = setup ? [setup, ...survey.bases.get(setup)!] : []
    const gettingPlugin = family.filter(member => !member.isWired && !this.blocked.has(member))
    for (const member of gettingPlugin) this.block(member, hold)
    if (gettingPlugin.length) return
    if (!this.declaring.size) throw new Error(`The answer for ${use.text} changes although nothing is edited.`)
    this.hold([...this.declaring], hold)
  }
}
