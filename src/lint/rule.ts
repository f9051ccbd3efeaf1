// The part of ESLint's API that the rules use. oxlint has the same. These types avoid ESLint's own, since it is optional.

interface Position {
  line: number
  column: number
}

export interface SourceCode {
  text: string
  ast: object
  visitorKeys: Record<string, readonly string[] | undefined>
  getAllComments: () => { type: string; value: string; range?: [number, number] }[]
  getLocFromIndex: (index: number) => Position
}

interface Fixer {
  replaceTextRange: (range: [number, number], text: string) => { range: [number, number]; text: string }
}

export interface Report {
  loc: { start: Position; end: Position }
  messageId: string
  data: Record<string, string>
  fix?: (fixer: Fixer) => ReturnType<Fixer['replaceTextRange']>
}

export interface RuleContext {
  filename: string
  physicalFilename: string
  options: unknown[]
  sourceCode: SourceCode
  report: (report: Report) => void
}

export interface LintRule {
  meta: {
    type: 'problem' | 'suggestion'
    docs: { description: string }
    fixable?: 'code'
    schema: object[]
    messages: Record<string, string>
  }
  create(context: object): Record<string, () => void>
}
