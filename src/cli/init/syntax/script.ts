import type { Comment, Node } from 'oxc-parser'
import type { Place } from '../../../common/errors.ts'
import type { Path } from '../../../common/paths.ts'
import type { TextFile } from '../../../edit/text-file.ts'
import { isTypeScript } from '../../../common/scripts.ts'
import { createLocator } from '../../../common/lines.ts'
import { childKeys, parse } from '../../../edit/parse.ts'

/** `package.json`, `.babelrc`, `.eslintrc` */
const JSON_NAME = /(?:\.json|\/\.\w+rc)$/

/** A parsed config. JSON is parsed as a JavaScript expression, so one reader and one editor serve both. */
export class Script {
  readonly text: string
  readonly isJson: boolean
  /** The program, or the value of a JSON file. */
  readonly root: Node
  /** Every node, parents first. */
  readonly nodes: Node[] = []
  readonly comments: Comment[]
  private readonly parents = new Map<Node, Node>()
  private readonly locate: ReturnType<typeof createLocator>

  /** Throws a `ParseFailure` if the text is not valid. */
  constructor(
    readonly path: Path,
    readonly file: TextFile,
  ) {
    this.text = file.text
    this.isJson = JSON_NAME.test(path)
    this.locate = createLocator(file.text)
    const { program, comments } = this.isJson
      ? parse(`(${file.text}\n)`, 'jsx', -1)
      : parse(file.text, isTypeScript(path) ? 'ts' : 'jsx', 0)
    const [first] = program.body
    this.root = this.isJson && first.type === 'ExpressionStatement' ? first.expression : program
    this.comments = comments
    this.visit(this.root)
    if (this.isJson) for (const span of [...this.nodes, ...comments]) shiftLeft(span)
  }

  get statements(): Node[] {
    return this.root.type === 'Program' ? this.root.body : []
  }

  parentOf(node: Node): Node | undefined {
    return this.parents.get(node)
  }

  *ancestorsOf(node: Node): Generator<Node> {
    for (let parent = this.parentOf(node); parent; parent = this.parentOf(parent)) yield parent
  }

  sourceOf({ start, end }: Node | Comment): string {
    return this.text.slice(start, end)
  }

  placeOf(node: Node | undefined): Place {
    return { file: this.path, ...(node && this.locate(node.start)) }
  }

  private visit(node: Node): void {
    this.nodes.push(node)
    for (const key of childKeys()[node.type] ?? []) {
      const children = [(node as unknown as Record<string, Node | (Node | null)[] | null>)[key]].flat()
      for (const child of children) {
        if (!child) continue
        this.parents.set(child, node)
        this.visit(child)
      }
    }
  }
}

/** Corrects a span for the parenthesis that was put before a JSON text. */
function shiftLeft(span: { start: number; end: number }): void {
  span.start--
  span.end--
}

export const isFunction = (node: Node): node is Extract<Node, { params: unknown; async: boolean }> =>
  node.type === 'ArrowFunctionExpression' || node.type === 'FunctionExpression' || node.type === 'FunctionDeclaration'

/** The expression inside `as`, `satisfies` and `!`. */
export function withoutTypes(node: Node): Node {
  return isTypeCast(node) ? withoutTypes(node.expression) : node
}

export const isTypeCast = (
  node: Node,
): node is Extract<Node, { type: 'TSAsExpression' | 'TSSatisfiesExpression' | 'TSNonNullExpression' }> =>
  node.type === 'TSAsExpression' || node.type === 'TSSatisfiesExpression' || node.type === 'TSNonNullExpression'

/** The name in `a.name`, `a['name']`, `{ name: 1 }` and `{ 'name': 1 }`. */
export function nameOf(key: Node, isComputed: boolean): string | undefined {
  if (key.type === 'Literal') return String(key.value)
  return key.type === 'Identifier' && !isComputed ? key.name : undefined
}

/** What a function may return. `undefined` stands for a `return` without a value. */
export function returnsOf(script: Script, fn: Node): (Node | undefined)[] {
  if (!isFunction(fn) || !fn.body) return []
  if (fn.body.type !== 'BlockStatement') return [fn.body]
  return script.nodes.flatMap(node => {
    const isOwn = node.type === 'ReturnStatement' && [...script.ancestorsOf(node)].find(isFunction) === fn
    return isOwn ? [node.argument ?? undefined] : []
  })
}
