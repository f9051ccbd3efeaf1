import type { Command, FlagName } from './commands.ts'
import { NAME } from '../core/diagnostics/errors.ts'
import { COMMANDS, COMMON_FLAGS, FLAGS } from './commands.ts'
import { colors, table } from './terminal.ts'

const section = (title: string, lines: string[]): string => [colors.bold(`${title}:`), ...lines].join('\n')

const usageOf = (name: string, { operand, takesPaths }: Command): string =>
  `${name}${operand ? ` <${operand.name}>` : ''}${takesPaths ? ' [paths...]' : ''}`

const invocations = (lines: string[]): string[] => lines.map(line => `  ${NAME} ${line}`)

function flagRow(name: FlagName): string[] {
  const flag = FLAGS[name]
  return [
    `${'short' in flag ? `-${flag.short},` : '   '} --${name}${'value' in flag ? ` <${flag.value}>` : ''}`,
    flag.about,
  ]
}

export function overview(): string {
  return [
    section('Usage', invocations(['<command> [options]', '<command> --help', '--version'])),
    section(
      'Commands',
      table(
        [...COMMANDS].map(([name, command]) => [usageOf(name, command), command.about]),
        '  ',
      ),
    ),
    section('Examples', invocations([...COMMANDS.values()].map(({ examples }) => examples[0]))),
  ].join('\n\n')
}

export function helpFor(name: string, command: Command): string {
  const { about, operand, flags, examples } = command
  return [
    `${about}.`,
    section('Usage', invocations([`${usageOf(name, command)} [options]`])),
    ...(operand?.choices
      ? [section(`The ${operand.name} is one of`, table(Object.entries(operand.choices), '  '))]
      : []),
    section('Options', table([...flags, ...COMMON_FLAGS].map(flagRow), '  ')),
    section('Examples', invocations(examples)),
  ].join('\n\n')
}
