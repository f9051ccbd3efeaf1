import type { Place } from '../../common/errors.ts'
import type { Files } from '../../common/files.ts'
import type { Trace } from '../engine.ts'
import type { Answer, RuleSource } from '../types.ts'
import { toNative } from '../../common/paths.ts'
import { nearestFile } from './miss.ts'

/**
 * Where an import leads. `query` holds the specifier's `?query` and `#hash`, when it has them.
 *
 * @example
 * if (resolution?.kind === 'file') console.log(resolution.path)
 */
export type Resolution =
  /** `path` is real and absolute. */
  | { kind: 'file'; path: string; query?: string }
  /** A package, to be looked up from the folder `from`. */
  | { kind: 'package'; request: string; from: string; query?: string }
  | { kind: 'external'; url: string }
  /** A rule matched, but no file exists. A package of that name may still exist. */
  | { kind: 'missing' }

/**
 * One rule that matched an import.
 *
 * @example
 * for (const { key, tried } of explanation.steps) console.log(key, tried)
 */
export interface ExplainedStep {
  source: RuleSource
  key: string
  targets: string[]
  /** Where the rule is declared. Absent for options passed in code. */
  file?: string
  line?: number
  column?: number
  /** Each path that was tried, in order. */
  tried: string[]
}

/**
 * How an import was resolved.
 *
 * @example
 * const { config, steps, result } = resolver.explain('@/sum', importer)
 */
export interface Explanation {
  specifier: string
  importer: string
  /** The tsconfig or jsconfig that owns the importer, and why. */
  config?: { path: string; reason: 'includes' | 'output' | 'nearest' | 'named' }
  /** Each rule that matched. The last one gave the result. */
  steps: ExplainedStep[]
  result: Resolution | undefined
  /** After a miss, an existing file with a similar name. */
  nearest?: string
}

export function toResolution(answer: Answer | undefined): Resolution | undefined {
  switch (answer?.kind) {
    case 'file':
      return answer.query
        ? { kind: 'file', path: toNative(answer.path), query: answer.query }
        : { kind: 'file', path: toNative(answer.path) }
    case 'package':
      return (
        toResolution(answer.file) ?? {
          kind: 'package',
          request: answer.request,
          from: toNative(answer.from),
          ...(answer.query && { query: answer.query }),
        }
      )
    case 'external':
      return { kind: 'external', url: answer.url }
    case 'missing':
      return { kind: 'missing' }
  }
}

export function toExplanation(specifier: string, trace: Trace, disk: Files): Explanation {
  const { owner } = trace.importer.scope
  const nearest = trace.answer?.kind === 'missing' ? nearestFile(disk, trace) : undefined
  return {
    specifier,
    importer: toNative(trace.importer.path),
    ...(owner && { config: { path: toNative(owner.config.path), reason: owner.reason } }),
    steps: trace.steps.map(({ match: { rule }, tried }) => ({
      source: rule.source,
      key: rule.key,
      targets: [...rule.targets],
      ...nativePlace(rule.locate()),
      tried: [...new Set(tried)].map(path => toNative(path)),
    })),
    result: toResolution(trace.answer),
    ...(nearest && { nearest: toNative(nearest) }),
  }
}

const nativePlace = (place: Place | undefined): Pick<ExplainedStep, 'file' | 'line' | 'column'> | undefined =>
  place && { ...place, file: toNative(place.file) }
