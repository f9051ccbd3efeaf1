import type { Path } from './paths.ts'
import { toNative } from './paths.ts'

export const NAME = 'unplugin-aliases'

/** A position in a file. Line and column count from 1. */
export interface Place {
  file: Path
  line?: number
  column?: number
}

export interface Warning extends Place {
  code: 'invalid-pattern' | 'missing-config' | 'forgotten-star'
  message: string
}

export function formatPlace({ file, line, column }: Place, show: (file: Path) => string = toNative): string {
  return line ? `${show(file)}:${line}:${column ?? 1}` : show(file)
}

export const formatWarning = (warning: Warning): string => `${formatPlace(warning)}: ${warning.message}`

/** An error in the user's project, not a bug in this package. Its message is complete without a stack. */
export class AliasError extends Error {
  override name = 'AliasError'
  readonly place: Place | undefined

  constructor(cause: string, place?: Place) {
    super(place ? `${formatPlace(place)}: ${cause}` : cause)
    this.place = place
  }
}

/** The error for a patch that no longer fits its host. `symptom` says what is different. */
export function hostChanged(host: string, symptom: string): AliasError {
  return new AliasError(`${NAME} does not know this version of ${host}: ${symptom}. Update ${NAME}, or report this.`)
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))

export const codeOf = (error: unknown): string | undefined => (error as { code?: string } | undefined)?.code

export const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError && error.message.includes('call stack')

/**
 * Returns undefined instead of throwing for an error in the user's files. It is for callers that leave the report to
 * others.
 */
export function unlessBroken<Result>(read: () => Result): Result | undefined {
  try {
    return read()
  } catch (error) {
    if (error instanceof AliasError) return undefined
    throw error
  }
}
