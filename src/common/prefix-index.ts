// Finds items by the start of a name, so that many items and many names need not be compared pair by pair.
import { memo } from './memo.ts'

export class PrefixIndex<Item> {
  /** For each length of a prefix, the positions of the items whose text starts so. */
  private readonly byStart = new Map<number, Map<string, number[]>>()
  private readonly byText = new Map<string, number[]>()
  private readonly texts: string[]
  private readonly lengths: number[]

  constructor(
    private readonly items: readonly Item[],
    textOf: (item: Item) => string,
  ) {
    this.texts = items.map(textOf)
    for (const [position, text] of this.texts.entries()) memo(this.byText, text, () => []).push(position)
    this.lengths = [...new Set(this.texts.map(text => text.length))]
  }

  /** The items whose text starts with `prefix`, in their order. */
  startingWith(prefix: string): Item[] {
    const byStart = memo(this.byStart, prefix.length, () => {
      const index = new Map<string, number[]>()
      for (const [position, text] of this.texts.entries())
        memo(index, text.slice(0, prefix.length), () => []).push(position)
      return index
    })
    return (byStart.get(prefix) ?? []).map(position => this.items[position])
  }

  /** The items whose text is a prefix of `name`, in their order. */
  prefixesOf(name: string): Item[] {
    return this.lengths
      .flatMap(length => (length <= name.length && this.byText.get(name.slice(0, length))) || [])
      .sort((a, b) => a - b)
      .map(position => this.items[position])
  }
}
