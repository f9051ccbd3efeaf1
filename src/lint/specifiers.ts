// Finds a file's imports in the linter's own syntax tree. So any parser works, and nothing is parsed twice.
import type { Path } from '../common/paths.ts'
import type { Script } from '../edit/sites.ts'
import type { Specifier } from '../edit/specifier.ts'
import type { SourceCode } from './rule.ts'
import { memo } from '../common/memo.ts'
import { isJavaScript } from '../common/scripts.ts'
import { isComponent } from '../edit/blocks.ts'
import { withSpan } from '../edit/find.ts'
import { inJsdoc } from '../edit/jsdoc.ts'
import { findSites } from '../edit/sites.ts'

const known = new WeakMap<SourceCode, Specifier[]>()

export function specifiersIn(sourceCode: SourceCode, file: Path): Specifier[] {
  return memo(known, sourceCode, () => {
    const { ast, visitorKeys, text: code } = sourceCode
    const script = {
      program: ast,
      childKeys: visitorKeys,
      isModuleByName: isComponent(file) || undefined,
      code,
    } as Script
    const inCode = findSites(script).flatMap(site => withSpan(site, code) ?? [])
    const comments = isJavaScript(file) ? sourceCode.getAllComments() : []
    const inComments = comments.flatMap(({ type, value, range }) => inJsdoc({ type, value, start: range![0] }))
    return [...inCode, ...inComments].filter(({ kind }) => kind !== 'ambient')
  })
}
