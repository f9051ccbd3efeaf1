// Hints for the flags and settings of tsc-alias that we do not have.

const NO_EXTENSION =
  'Leave it out: each name gets the extension of the file in the output, so rename the files before rewriting.'
const NO_REPLACERS = 'There are no replacers. Declare the alias in "paths", or run your script after this one.'
const NO_GLOB = 'Leave it out: every script, declaration file, component and stylesheet of the output is read.'
const NO_CHECK = 'Leave it out: scripts and JSON are found by themselves, and any other file by its whole name.'
const NO_SILENCE = 'Leave it out: only one line is printed, unless something needs your attention.'

const HINTS = new Map([
  ['-fe', NO_EXTENSION],
  ['--resolve-full-extension', NO_EXTENSION],
  ['-r', NO_REPLACERS],
  ['--replacer', NO_REPLACERS],
  ['--inputglob', NO_GLOB],
  ['--outputcheck', NO_CHECK],
  ['-s', NO_SILENCE],
  ['--silent', NO_SILENCE],
  ['--dir', 'Use --outDir.'],
  ['--directory', 'Use --outDir.'],
  ['--debug', 'Use --verbose, or "unplugin-aliases explain" for one import.'],
])

/** The error message for an argument of `rewrite` such as `-fe` or `--dir=lib`. */
export function hintForFlag(argument: string): string | undefined {
  const [flag] = argument.split('=')
  const hint = HINTS.get(flag)
  return hint && `"${flag}" is a flag of tsc-alias. ${hint}`
}

const SETTING_HINTS = new Map([
  ['resolveFullExtension', NO_EXTENSION],
  ['replacers', NO_REPLACERS],
  ['fileExtensions', NO_GLOB],
])

/** The hint for a setting under the key `tsc-alias` of a tsconfig. */
export const hintForSetting = (name: string): string =>
  SETTING_HINTS.get(name) ?? 'Only "resolveFullPaths" and "verbose" are followed.'
