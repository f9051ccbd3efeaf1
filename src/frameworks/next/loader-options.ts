// Our loader's options. Turbopack passes only plain JSON to a loader.
import type { Options } from '../../core/index.ts'

export interface LoaderOptions {
  root: string
  options: string
  /** What the loader rewrites. */
  task: 'imports' | 'fonts' | 'sass'
}

export function pack(root: string, options: Options, task: LoaderOptions['task']): LoaderOptions {
  return {
    root,
    task,
    options: JSON.stringify({ ...options, transpile: undefined }, (_, value: unknown) =>
      value instanceof RegExp ? [value.source, value.flags] : value,
    ),
  }
}

export function unpack({ options }: LoaderOptions): Options {
  const parsed = JSON.parse(options) as Options
  if (!Array.isArray(parsed.alias)) return parsed
  const entries = parsed.alias as { find: string | [string, string]; replacement: string }[]
  return {
    ...parsed,
    alias: entries.map(({ find, replacement }) => ({
      find: typeof find === 'string' ? find : new RegExp(...find),
      replacement,
    })),
  }
}
