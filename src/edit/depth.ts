// Measures how deep a script nests before it is parsed. The parser is native code that recurses. If its stack
// overflows, the process dies, and no `catch` can help.
import { tokensOf, TRIVIA } from './tokens.ts'

/**
 * The deepest nesting that is safe. The parser needs up to 3 kB of stack per level. The main thread has 8 MB, and a
 * worker 4 MB.
 */
export const MOST_LEVELS = 1200

/** The cost of one link in a flat chain such as `a + b + c` or `a.b.c`, as a fraction of a level. */
const LINK = 0.05

/** A token after which the rest of the statement is one level down, as in `else if`, `a ? b : c`, `a += b` and `A<B>`. */
const DESCENDS = /^(?:[:<]|=>|\*\*|[^=!<>]{0,2}=|if|for|while|do|with|new|yield|extends)$/
/** Any text that can open a level. */
const MAY_DESCEND = /[([{:<=]|\*\*|\b(?:if|for|while|do|with|new|yield|extends)\b/g
/** Types of token with which an expression may end. */
const ENDS_EXPRESSION = /Literal|Identifier|NoSubstitution|TemplateTail/
/** Types of token that can start a statement or a member, and cannot continue an expression. */
const STARTS_STATEMENT = /Identifier|StringLiteral|NumericLiteral/
/** The end of `A<B>` or of `A<B<C>>`. */
const CLOSES_TYPE_ARGUMENTS = /^>+$/
/** Words that continue the statement before them, even on a new line or after a semicolon. */
const CONTINUES = new Set(['else', 'in', 'instanceof', 'extends'])
const PREFIX_WORDS = new Set(['await', 'delete', 'typeof', 'keyof', 'class'])
const HEADER_WORDS = new Set(['if', 'for', 'while', 'with'])

/** The offset at which the code first nests deeper than the parser can safely follow. */
export function tooDeepAt(code: string, mayHoldJsx: boolean): number | undefined {
  const mostPossible = (code.match(MAY_DESCEND)?.length ?? 0) + code.length * LINK
  if (mostPossible <= MOST_LEVELS) return undefined
  const depth = new Depth()
  let offset = 0
  try {
    for (const { type, value } of tokensOf(code, mayHoldJsx)) {
      depth.take(type, value)
      if (depth.current > MOST_LEVELS) return offset
      offset += value.length
    }
  } catch (error) {
    // The tokenizer gives up on a single token of many megabytes.
    if (!(error instanceof RangeError)) throw error
  }
}

/** An open bracket or element. */
interface Level {
  /** The depth just inside the bracket. A new statement or item returns to it. */
  floor: number
  /** Whether these are the parentheses after `if` or `while`, after which the statement continues. */
  isHeader: boolean
}

/** An upper estimate of how deep the syntax tree is at the latest token. */
class Depth {
  current = 0
  private readonly levels: Level[] = []
  /** When the current statement may end. */
  private mayEnd: 'never' | 'at a line break' | 'now' = 'never'
  private previous = ''
  private isInClosingTag = false

  take(type: string, value: string): void {
    if (TRIVIA.test(type)) return
    if (type === 'LineTerminatorSequence') {
      if (this.mayEnd === 'at a line break') this.mayEnd = 'now'
      return
    }
    const mayStart = this.previous === ';' || STARTS_STATEMENT.test(type)
    const startsStatement = this.mayEnd === 'now' && mayStart && !CONTINUES.has(value)
    if (startsStatement || value === ',' || value === 'case') this.current = this.floor
    this.mayEnd = this.endingAfter(type, value)
    if (type === 'JSXPunctuator') this.takeJsx(value)
    else this.takeScript(type, value)
    this.previous = value
  }

  private endingAfter(type: string, value: string): Depth['mayEnd'] {
    if (value === ';' || value === '}') return 'now'
    if (value === ')' && this.levels.at(-1)?.isHeader) return 'never'
    const isOperator = DESCENDS.test(value) || CONTINUES.has(value) || PREFIX_WORDS.has(value)
    const endsExpression = ENDS_EXPRESSION.test(type) ? !isOperator : ')]>>>'.includes(value)
    return endsExpression ? 'at a line break' : 'never'
  }

  private takeScript(type: string, value: string): void {
    const isPunctuator = type === 'Punctuator'
    if (type === 'TemplateHead' || (isPunctuator && '([{'.includes(value))) this.open()
    else if (type === 'TemplateTail' || (isPunctuator && ')]}'.includes(value))) this.close()
    else if (type === 'TemplateMiddle') this.current = this.floor
    else if (CLOSES_TYPE_ARGUMENTS.test(value)) this.current = Math.max(this.floor, this.current - value.length) + LINK
    else if (DESCENDS.test(value)) this.current += 1
    else this.current += LINK
  }

  private takeJsx(value: string): void {
    if (value === '<' || value === '{') this.open()
    if (value === '/') this.isInClosingTag = this.previous === '<'
    const endsTag = value === '>' && (this.isInClosingTag || this.previous === '/')
    if (value === '}' || endsTag) this.close()
    // A closing tag also ends the element.
    if (endsTag && this.isInClosingTag) this.close()
    if (endsTag) this.isInClosingTag = false
  }

  private get floor(): number {
    return this.levels.at(-1)?.floor ?? 0
  }

  private open(): void {
    this.current += 1
    this.levels.push({ floor: this.current, isHeader: HEADER_WORDS.has(this.previous) })
  }

  private close(): void {
    this.current = (this.levels.pop()?.floor ?? 1) - 1
  }
}
