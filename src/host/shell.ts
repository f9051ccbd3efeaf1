// Builds the commands that we print, so that they can be pasted. On Windows they suit both cmd.exe and PowerShell.
/** `apps/shop`, `--write`, `@babel/core`. PowerShell would read `@ui` alone as a variable. */
const PLAIN_WORD = /^(?:@[\w.-]+\/)?[\w./-][\w@./-]*$/

const onWindows = (): boolean => process.platform === 'win32'

/** Quotes a word if a shell would change it. cmd.exe knows only double quotes. */
export function shellWord(word: string): string {
  if (PLAIN_WORD.test(word)) return word
  return onWindows() ? `"${word}"` : `'${word.replaceAll("'", String.raw`'\''`)}'`
}

export const commandLine = (words: readonly string[]): string => words.map(shellWord).join(' ')

/** The lines that run commands in a folder and come back. Windows PowerShell has no `&&`, and cmd.exe no subshell. */
export function inFolder(folder: string, commands: string[]): string[] {
  if (folder === '.' || !commands.length) return commands
  if (onWindows()) return [commandLine(['pushd', folder.replaceAll('/', '\\')]), ...commands, 'popd']
  return commands.map(command => `(cd ${shellWord(folder)} && ${command})`)
}
