// What the scripts of package.json run. They are read only to hold a migration back, so a loose reading of the shell does.
import type { Place } from '../../core/diagnostics/errors.ts'
import type { Manifest } from '../../core/disk/packages.ts'
import type { Workspace } from '../project/workspace.ts'
import { unlessBroken } from '../../core/diagnostics/errors.ts'
import { isObject } from '../../core/disk/json.ts'
import { basename, dirname, resolveFrom, withoutSlash } from '../../core/paths.ts'

/** One command of a script, such as `node main.js` in `tsc && node main.js`. */
export interface Command {
  /** The script's key. */
  place: Place
  /** The working directory. */
  folder: string
  /** A command in quotes, as `concurrently` takes it, gives its words too. */
  words: string[]
}

export const OUR_HOOK = 'unplugin-aliases/register'

/** `&&`, `||`, `;`, `|`, `&` */
const OPERATOR = /[;|&]+/
/** What parts the words of `--exec="node a.js"` and `(cd a)`. */
const WORD_BREAK = /[\s"'=()]+/
/** `"my folder/a.js"`, capturing the quote and the text. */
const QUOTED = /(["'])(.+?)\1/g

/** One that is no JSON, such as a template, runs nothing. */
export function manifestsAmong({ engine }: Workspace, files: readonly string[]): Manifest[] {
  return files
    .filter(file => basename(file) === 'package.json')
    .flatMap(file => unlessBroken(() => engine.project.packages.manifest(dirname(file))) ?? [])
}

export function commandsOf(manifest: Manifest): Command[] {
  const { scripts } = manifest.data
  return Object.entries(isObject(scripts) ? scripts : {}).flatMap(([name, script]) =>
    typeof script === 'string' ? splitScript(script, manifest.folder, manifest.locate(['scripts', name])) : [],
  )
}

function splitScript(script: string, packageFolder: string, place: Place): Command[] {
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

/** Whether the command names one of these programs, perhaps behind `npx`, `cross-env` or a path. */
export function runs({ words }: Command, programs: readonly string[]): boolean {
  return words.some(word => programs.includes(word) || (word.includes('bin/') && programs.includes(basename(word))))
}

/** Such a process resolves every alias. */
export const loadsOurHook = ({ words }: Command): boolean => words.includes(OUR_HOOK)

/** Such a process runs the sources, and reads `paths` by itself. */
export const readsPaths = (command: Command): boolean =>
  runs(command, ['tsx', 'tsx/esm', 'tsx/cjs', 'bun', 'tsconfig-paths/register'])
