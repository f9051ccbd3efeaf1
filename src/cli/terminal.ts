import picocolors from 'picocolors'

// picocolors on its own also colours in CI and on Windows, where the output may well be a file.
const colorsFor = (stream: NodeJS.WriteStream): ReturnType<typeof picocolors.createColors> =>
  picocolors.createColors(Boolean(stream.isTTY) && !process.env.NO_COLOR && process.env.TERM !== 'dumb')

export const colors = colorsFor(process.stdout)
export const noteColors = colorsFor(process.stderr)

/** The result of a command. */
export const output = (text: string): void => void process.stdout.write(`${text}\n`)

export const outputJson = (value: unknown): void => output(JSON.stringify(value, null, 2))

/** All that is said about the result, so that the result can be piped. */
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

const QUIET_MS = 500
const REDRAW_MS = 100

/** Yields the items. On a terminal, a run that takes a while shows how far it is. */
export function* withProgress<Item>(
  label: string,
  items: readonly Item[],
  stream: Pick<NodeJS.WriteStream, 'isTTY' | 'write'> = process.stderr,
): Generator<Item> {
  let due = stream.isTTY && process.env.TERM !== 'dumb' ? Date.now() + QUIET_MS : Infinity
  let shown = ''
  try {
    for (const [index, item] of items.entries()) {
      if (Date.now() >= due) {
        shown = `${label} ${index}/${items.length}`
        stream.write(`\r${shown}`)
        due = Date.now() + REDRAW_MS
      }
      yield item
    }
  } finally {
    if (shown) stream.write(`\r${' '.repeat(shown.length)}\r`)
  }
}
