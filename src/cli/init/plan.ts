// Which rows go and which tools get our line. All that could go is proposed, and then held back
// bit by bit until every tool answers every name as it did before.
import type { Place } from '../../common/errors.ts'
import type { Difference } from './proof.ts'
import type { Cause, Row, Setup } from './setup.ts'
import type { Survey } from './survey.ts'
import { Declarations } from './declare.ts'
import { declaredOutcome } from './outcome.ts'
import { findDifference } from './proof.ts'
import { isPath } from './setup.ts'
import { specifierFor } from './survey.ts'

export interface Hold {
  cause: Cause
  /** The import, or the other declaration, that is the reason. */
  place?: Place
  name?: string
  /** It follows from another hold, which is the one to report. */
  isImplied?: boolean
}

export class Plan {
  /** The rows that stay. */
  readonly held = new Map<Row, Hold>()
  /** The tools that get no line. */
  readonly blocked = new Map<Setup, Hold>()
  declarations = new Declarations()
  /** The rows for which something is declared. */
  private readonly declaring = new Set<Row>()
  /** The rows that `paths` could not serve. */
  private readonly asOption = new Set<Row>()

  constructor(readonly surveys: readonly Survey[]) {
    for (const survey of surveys) this.holdFromTheStart(survey)
    // Each round holds something more, so there is an end.
    for (let isSettled = false; !isSettled;) {
      for (const survey of surveys) this.addImpliedHolds(survey)
      this.declareAll()
      isSettled = surveys.every(survey => this.holdForDifference(survey))
    }
  }

  leaves(row: Row): boolean {
    return !this.held.has(row)
  }

  /** Whether the tool will have our line, in its own config or in one that it is merged into. */
  hasLine(survey: Survey, setup: Setup): boolean {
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
      const own = [setup, ...survey.bases.get(setup)!].flatMap(({ rows }) => rows)
      const opaque = own.find(row => row.isOpaque)
      if (opaque) this.hold(own, { cause: 'beside-unreadable', place: opaque.place })
    }
  }

  /** Of two tools that disagree, neither is taken to be right, unless the editor is on its side. */
  private holdConflicts({ owner, mappings }: Survey): void {
    const { engine, importer } = owner
    const claims = [...mappings]
      .filter(([row]) => this.held.get(row)?.cause !== 'stub')
      .flatMap(([row, ofRow]) => ofRow.map(({ pattern, targets }) => ({ row, pattern, target: targets.join('\n') })))
    for (const { row, pattern, target } of claims) {
      const declared = declaredOutcome(engine, { text: specifierFor(pattern), importer })
      // Whether this one is the same file under another spelling is for the proof to say.
      if (declared?.rule?.key === pattern && declared.rule.source !== 'baseUrl') {
        const agrees = declared.file !== undefined || declared.targets.join('\n') === target
        if (!agrees) this.hold([row], { cause: 'conflict', place: declared.rule.locate() })
        continue
      }
      const identity = (target: string): string => (isPath(target) && engine.complete({ path: target })) || target
      const differing = claims.find(other => other.pattern === pattern && identity(other.target) !== identity(target))
      if (differing) this.hold([row], { cause: 'conflict', place: differing.row.place })
    }
  }

  /** A plugin that stays keeps ours out, and a tool without our line keeps its rows. */
  private addImpliedHolds(survey: Survey): void {
    for (const setup of survey.setups) {
      const competing = (setup.oldPlugins ?? []).filter(plugin => plugin.competes).flatMap(plugin => plugin.rows)
      const staying = competing.find(row => !this.leaves(row))
      if (staying) this.block(setup, { ...this.held.get(staying)!, isImplied: true })
      // Babel needs our plugin only for the rows that go.
      if (setup.rewrites === 'scripts' && setup.rows.length && !setup.rows.some(row => this.leaves(row)))
        this.block(setup, { ...this.held.get(setup.rows[0])!, isImplied: true })
      const hold = this.blocked.get(setup)
      if (hold) this.hold(setup.rows, { ...hold, isImplied: true })
    }
  }

  private declareAll(): void {
    this.declarations = new Declarations()
    this.declaring.clear()
    for (const survey of this.surveys) {
      for (const [row, mappings] of survey.mappings) {
        for (const mapping of this.leaves(row) ? mappings : []) {
          const asOption = this.asOption.has(row) || Boolean(row.prefersOption)
          if (this.declarations.declare(survey, mapping, asOption)) this.declaring.add(row)
        }
      }
    }
  }

  /** Whether there was none. */
  private holdForDifference(survey: Survey): boolean {
    const difference = findDifference(survey, this)
    if (difference) this.blame(survey, difference)
    return !difference
  }

  /** Takes back the narrowest part of the plan that may be the cause. */
  private blame(survey: Survey, { setup, use, row, after }: Difference): void {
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
    const gettingLine = family.filter(member => !member.isWired && !this.blocked.has(member))
    for (const member of gettingLine) this.block(member, hold)
    if (gettingLine.length) return
    if (!this.declaring.size) throw new Error(`The answer for ${use.text} changes although nothing is edited.`)
    this.hold([...this.declaring], hold)
  }
}
