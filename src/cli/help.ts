import type { Command, FlagName } from './commands.ts'
import { NAME } from '../common/errors.ts'
import { COMMANDS, COMMON_FLAGS, FLAGS } from './commands.ts'
import { colors, table } from './terminal.ts'

const section = (title: string, lines: string[]): string => [colors.bold(`${title}:`), ...lines].join('\n')

const usageOf = (name: string, { operand, takesPaths }: Command): string =>
  `${name}${operand ? ` <${operand.name}>` : ''}${takesPaths ? ' [paths...]' : ''}`

const invocations = (lines: string[]): string[] => lines.map(line => `  ${NAME} ${line}`)

function flagRow(name: FlagName): string[] {
  const flag = FLAGS[name]
  const short = 'short' in flag ? `-${flag.short},` : '   '
  const value = 'value' in flag ? ` <${flag.value}>` : ''
  return [`${short} --${name}${value}`, flag.about]
}

export function overview(): string {
  const commands: [string, Command][] = Object.entries(COMMANDS)
  const rows = commands.map(([name, command]) => [usageOf(name, command), command.about])
  const examples = commands.map(([, command]) => command.examples[0])
  return [
    section('Usage', invocations(['<command> [options]', '<command> --help', '--version'])),
    section('Commands', table(rows, '  ')),
    section('Examples', invocations(examples)),
  ].join('\n\n')
}

export function helpFor(name: string, command: Command): string {
  const { about, operand, flags, examples } = command
  const sections = [`${about}.`, section('Usage', invocations([`${usageOf(name, command)} [options]`]))]
  if (operand?.choices) {
    sections.push(section(`The ${operand.name} is one of`, table(Object.entries(operand.choices), '  ')))
  }
  const flagRows = [...flags, ...COMMON_FLAGS].map(flagRow)
  sections.push(section('Options', table(flagRows, '  ')), section('Examples', invocations(examples)))
  return sections.join('\n\n')
}
