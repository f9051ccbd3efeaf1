const QUIET_MS = 500

const REDRAW_MS = 100

/** Yields the items. On a terminal, a run that takes a while shows its progress. */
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
