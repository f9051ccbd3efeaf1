import type { Engine } from '../core/engine.ts'
import type { Purpose } from '../core/purposes.ts'
import type { Answer } from '../core/types.ts'
import { messageOf } from '../core/errors.ts'
import { memo } from '../core/memo.ts'
import { extname } from '../core/paths.ts'
import { describeAnswer } from '../core/wording.ts'

export interface Question {
  specifier: string
  importer: string
  conditions: readonly string[]
  purpose?: Purpose
}

export interface Entry extends Question {
  outcome: string
}

/** Native paths. */
export interface Dependencies {
  files: string[]
  missing: string[]
}

const outcomeOf = (answer: Answer | undefined): string => answer ? describeAnswer(answer) : ''

/** What a watching host was told, so that after a change on disk only the importers whose answers moved are rebuilt. */
export class Ledger {
  onAsk: (() => void) | undefined
  private readonly importers = new Map<string, Map<string, Entry>>()
  private readonly tried = new Set<string>()
  private untraced: Question[] = []
  private traced = new WeakSet<Answer>()

  constructor(private readonly engine: Engine) {}

  get entries(): Entry[] {
    return [...this.importers.values()].flatMap(entries => [...entries.values()])
  }

  ask(question: Question): Answer | undefined {
    this.onAsk?.()
    try {
      const answer = this.evaluate(question)
      this.add({ ...question, outcome: outcomeOf(answer) })
      return answer
    }
    catch (error) {
      this.add({ ...question, outcome: messageOf(error) })
      throw error
    }
  }

  add(entry: Entry): void {
    memo(this.importers, entry.importer, () => new Map()).set(`${entry.specifier}\0${entry.purpose}\0${entry.conditions.join()}`, entry)
  }

  /** Asks everything again, and gives the importers that now get another answer. */
  review(): Set<string> {
    const changed = new Set<string>()
    this.tried.clear()
    this.untraced = []
    this.traced = new WeakSet()
    for (const entry of this.entries) {
      const before = entry.outcome
      try {
        entry.outcome = outcomeOf(this.evaluate(entry))
      }
      catch (error) {
        entry.outcome = messageOf(error)
      }
      if (entry.outcome !== before) changed.add(entry.importer)
    }
    return changed
  }

  /** The configs, and each path whose appearance would change an answer. */
  dependencies(): Dependencies {
    const { disk } = this.engine
    for (const { specifier, importer, conditions, purpose } of this.untraced.splice(0)) {
      const { answer, steps } = this.engine.trace(specifier, importer, conditions, purpose)
      const paths = steps.flatMap(step => step.tried)
      // The host watches the file that was found, and nobody adds a module with no extension beside it.
      const inVain = answer?.kind === 'missing' ? paths : paths.slice(0, -1).filter(path => extname(path) || path.includes('/node_modules/'))
      for (const path of inVain) if (!disk.isFolder(path)) this.tried.add(path)
    }
    const configs = [...disk.configs]
    return {
      files: [...configs.filter(([, text]) => text !== undefined).map(([path]) => path), ...disk.unreadable].map(path => disk.native(path)),
      missing: [...configs.filter(([, text]) => text === undefined).map(([path]) => path), ...this.tried].map(path => disk.native(path)),
    }
  }

  private evaluate(question: Question): Answer | undefined {
    const answer = this.engine.resolve(question.specifier, question.importer, question.conditions, question.purpose)
    // A catch-all that found nothing gives no answer, yet a new file would change that.
    if (!answer ? question.specifier[0] !== '.' || this.engine.importer(question.importer).scope.owner?.config.affectsRelativeImports : !this.traced.has(answer)) this.untraced.push(question)
    if (answer) this.traced.add(answer)
    return answer
  }
}
