import picocolors from 'picocolors'

// Colours only for a terminal. picocolors alone also colours in CI and on Windows, where the output may be a file.
const colorsFor = (stream: NodeJS.WriteStream): ReturnType<typeof picocolors.createColors> =>
  picocolors.createColors(Boolean(stream.isTTY) && !process.env.NO_COLOR && process.env.TERM !== 'dumb')

export const colors = colorsFor(process.stdout)
export const noteColors = colorsFor(process.stderr)

/** Prints the result of a command to stdout. */
export const output = (text: string): void => void process.stdout.write(`${text}\n`)

export const outputJson = (value: unknown): void => output(JSON.stringify(value, null, 2))

/** Prints a remark to stderr, so that the result can be piped. */
export const note = (text: string): void => void process.stderr.write(`${text}\n`)

export const count = (amount: number, one: string, many = `${one}s`): string => `${amount} ${amount === 1 ? one : many}`

export const quote = (text: unknown): string => JSON.stringify(text)

export function table(rows: readonly (readonly string[])[], indent = ''): string[] {
  const widthOf = (column: number): number => rows.reduce((widest, row) => Math.max(widest, row[column].length), 0)
  const widths = rows[0]?.map((_, column) => widthOf(column)) ?? []
  return rows.map(row => {
    const cells = row.map((cell, column) => cell.padEnd(widths[column]))
    return indent + cells.join('  ').trimEnd()
  })
}
