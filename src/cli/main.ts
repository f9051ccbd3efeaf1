import type { Command, CommandName, Flags, Run } from './commands.ts'
import { parseArgs } from 'node:util'
import { AliasError, codeOf, messageOf, NAME } from '../common/errors.ts'
import { lazy, prepareModules } from '../common/lazy.ts'
import { COMMANDS, COMMON_FLAGS, FLAGS } from './commands.ts'
import { helpFor, overview } from './help.ts'
import { hintForFlag } from './rewrite/hints.ts'
import { note, noteColors, output, quote } from './terminal.ts'
import { unknown } from './usage.ts'

const COULD_NOT_RUN = 2

const IMPLEMENTATIONS: Record<CommandName, () => Promise<{ run: Run }>> = {
  init: () => import('./init/run.ts'),
  explain: () => import('./explain.ts'),
  list: () => import('./list.ts'),
  check: () => import('./check/run.ts'),
  rewrite: () => import('./rewrite/run.ts'),
  migrate: () => import('./migrate/run.ts'),
  print: () => import('./print/run.ts'),
}

const isCommand = (name: string): name is CommandName => Object.hasOwn(COMMANDS, name)

const manifest = lazy<{ version: string }>(`${NAME}/package.json`)

/** Runs the command line, and returns the exit code. */
export async function main(argv: string[]): Promise<number> {
  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', error => {
    if (codeOf(error) !== 'EPIPE') process.exit(fail(error))
  })
  try {
    return await dispatch(argv)
  } catch (error) {
    return fail(error)
  }
}

function fail(error: unknown): number {
  const isBug = error instanceof Error && !(error instanceof AliasError) && !codeOf(error)
  note(`${noteColors.red('error')}: ${isBug ? error.stack : messageOf(error)}`)
  return COULD_NOT_RUN
}

async function dispatch([name, ...rest]: string[]): Promise<number> {
  if (name === undefined) {
    note(overview())
    return COULD_NOT_RUN
  }
  if (['--help', '-h', 'help'].includes(name))
    return isCommand(rest[0]) ? dispatch([rest[0], '--help']) : show(overview())
  if (['--version', '-v'].includes(name)) return show(manifest().version)
  if (!isCommand(name)) throw unknown('command', name, Object.keys(COMMANDS))
  const command: Command = COMMANDS[name]
  const hint = name === 'rewrite' && rest.map(hintForFlag).find(Boolean)
  if (hint) throw new AliasError(hint)
  const { operands, flags } = parse(command, rest)
  if (flags.help) return show(helpFor(name, command))
  checkOperands(name, command, operands)
  const writing = flags.check && (['write', 'alias'] as const).find(flag => flags[flag])
  if (writing) throw new AliasError(`--check changes nothing, so it cannot be used with --${writing}.`)
  const { run } = await IMPLEMENTATIONS[name]()
  await prepareModules()
  return run(operands, flags)
}

function show(text: string): 0 {
  output(text)
  return 0
}

function parse(command: Command, args: string[]): { operands: string[]; flags: Flags } {
  const names = [...command.flags, ...COMMON_FLAGS]
  const options = Object.fromEntries(names.map(name => [name, FLAGS[name]]))
  // The first pass is lenient, because Node's own error for an unknown option does not list the known ones.
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true })
  const known = names.map(name => `--${name}`)
  for (const token of tokens) {
    if (token.kind === 'option' && !Object.hasOwn(options, token.name)) throw unknown('option', token.rawName, known)
  }
  const { positionals, values } = parseArgs({ args, options, allowPositionals: true })
  return { operands: positionals, flags: values as Flags }
}

function checkOperands(name: string, { operand, takesPaths }: Command, operands: string[]): void {
  const choices = operand?.choices && Object.keys(operand.choices)
  const seeHelp = `See "${NAME} ${name} --help".`
  if (operand && !operands[0]) {
    const list = choices ? `: ${choices.join(', ')}` : ''
    throw new AliasError(`"${name}" needs a ${operand.name}${list}. ${seeHelp}`)
  }
  if (choices && !choices.includes(operands[0])) throw unknown(operand.name, operands[0], choices)
  const extra = operands[operand ? 1 : 0]
  if (extra !== undefined && !takesPaths) throw new AliasError(`"${name}" does not take ${quote(extra)}. ${seeHelp}`)
}
