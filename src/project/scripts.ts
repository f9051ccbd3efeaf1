// Reads the commands in the scripts of package.json. Shell syntax is parsed loosely, since no edit depends on it alone.
import type { Place } from '../common/errors.ts'
import type { Manifest } from '../common/manifest.ts'
import type { Path } from '../common/paths.ts'
import { isObject } from '../common/json.ts'
import { lastSegment, resolveFrom, withForwardSlashes, withoutSlash } from '../common/paths.ts'

/** One command of a script, such as `node main.js` in `tsc && node main.js`. */
export interface Command {
  /** The position of the script's key. */
  place: Place
  /** The working directory. */
  folder: Path
  /** The command's words. A quoted command, as `concurrently` takes it, is split into words too. */
  words: string[]
}

export const OUR_HOOK = 'unplugin-aliases/register'

const CONFIG_FLAGS = ['--config', '-c']

/** `node.exe`, `vite.cmd` */
const WINDOWS_PROGRAM = /\.(?:exe|cmd|bat|ps1)$/i
/** `&&`, `||`, `;`, `|`, `&` */
const OPERATOR = /[;|&]+/
/** The separators between words, as in `--exec="node a.js"` and `(cd a)`. */
const WORD_BREAK = /[\s"'=()]+/
/** `"my folder/a.js"`, capturing the quote and the text. */
const QUOTED = /(["'])(.+?)\1/g

/** What may stand before a program: `npx`, `cross-env`, or the `NODE_ENV` of `NODE_ENV=test`. */
const LAUNCHER = /^(?:[A-Z][A-Z\d_]*|npx|pnpm|yarn|bunx?|node|env|env-cmd|cross-env|dotenvx?|concurrently)$/
/** `--tag`, `run`, `add`: the word after these is no program. */
const TAKES_A_VALUE = /^(?:--(?!bun$)\w[\w-]*|run|add|install)$/
/** The words with which a package manager runs a program in another package. */
const LEADS_ELSEWHERE = /^(?:workspaces?|--filter|-F|--dir|-C|--cwd|--prefix|--recursive)$/

export function commandsOf(manifest: Manifest): Command[] {
  const { scripts } = manifest.data
  return Object.entries(isObject(scripts) ? scripts : {}).flatMap(([name, script]) =>
    typeof script === 'string' ? splitScript(script, manifest.folder, manifest.locate(['scripts', name])) : [],
  )
}

function splitScript(script: string, packageFolder: Path, place: Place): Command[] {
  const commands: Command[] = []
  let folder = packageFolder
  for (const text of script.split(OPERATOR)) {
    const quoted = [...text.matchAll(QUOTED)].map(match => match[2])
    const words = [...text.split(WORD_BREAK).filter(Boolean), ...quoted]
    if (words[0] === 'cd' && words[1]) folder = withoutSlash(resolveFrom(folder, quoted[0] ?? words[1]))
    else commands.push({ place, folder, words })
  }
  return commands
}

/** The `nodemon` of `node_modules\.bin\nodemon.cmd`. Any other word is returned as it is. */
function programOf(word: string): string {
  const path = withForwardSlashes(word)
  if (WINDOWS_PROGRAM.test(path)) return lastSegment(path).replace(WINDOWS_PROGRAM, '').toLowerCase()
  return path.includes('bin/') ? lastSegment(path) : word
}

/** Whether the command names one of these programs, perhaps behind `npx`, `cross-env` or a path. */
export function runs({ words }: Command, programs: readonly string[]): boolean {
  return words.some(word => programs.includes(programOf(word)))
}

/** Whether the command loads our hook, and so resolves every alias. */
export const loadsOurHook = ({ words }: Command): boolean => words.includes(OUR_HOOK)

/** Whether the command runs the sources and reads `paths` by itself. */
export const readsPaths = (command: Command): boolean =>
  runs(command, ['tsx', 'tsx/esm', 'tsx/cjs', 'bun', 'tsconfig-paths/register'])

/** The files that a command names after `--config` or `-c`. */
export function configsNamedBy({ folder, words }: Command): Path[] {
  return words.filter((_, index) => CONFIG_FLAGS.includes(words[index - 1])).map(word => resolveFrom(folder, word))
}

/**
 * The command from the program's name on, such as `vite build` of `cross-env A=1 vite build`. Undefined unless the
 * program surely starts in the command's folder: the `next` of `node release.js --tag next` is only a word.
 */
export function lineOf(command: Command, program: string): string | undefined {
  const start = command.words.findIndex(word => runs({ ...command, words: [word] }, [program]))
  const before = command.words.slice(0, start)
  const isStarted = !before.length || (LAUNCHER.test(before[0]) && !TAKES_A_VALUE.test(before.at(-1)!))
  if (!isStarted || before.some(word => LEADS_ELSEWHERE.test(word))) return undefined
  return [program, ...command.words.slice(start + 1)].join(' ')
}
