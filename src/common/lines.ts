export interface Position {
  line: number
  column: number
}

const LINE_END = /\r\n?|\n/g

/**
 * Returns a function from offset to position, for many lookups in one text. Line and column count from 1. `lineEnd`
 * needs the flag `g`.
 */
export function createLocator(text: string, lineEnd = LINE_END): (offset: number) => Position {
  let starts: number[] | undefined
  return offset => {
    starts ??= [0, ...Array.from(text.matchAll(lineEnd), match => match.index + match[0].length)]
    let low = 0
    let high = starts.length - 1
    while (low < high) {
      const middle = Math.ceil((low + high) / 2)
      if (starts[middle] <= offset) low = middle
      else high = middle - 1
    }
    return { line: low + 1, column: offset - starts[low] + 1 }
  }
}
