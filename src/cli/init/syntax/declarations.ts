// Adds our import to a config, and removes the imports and variables that an edit left unused.
import type { Node } from 'oxc-parser'
import type { Edit } from '../../../edit/splice.ts'
import type { TextFile } from '../../../edit/text-file.ts'
import type { Binding } from './bindings.ts'
import { isRelative } from '../../../common/paths.ts'
import { isBuiltin } from '../../../common/specifier.ts'
import { insertAt, lineStartAt } from '../../../edit/layout.ts'
import { withEdits } from '../../../edit/text-file.ts'
import { bindingsOf, requiredBy } from './bindings.ts'
import { afterComments, cut, lineEndIn, membersOf, removeMembers } from './lists.ts'
import { Script } from './script.ts'

/** A comment that counts only at the top of its file: `// @ts-check`, `/// <reference …>`, `/* eslint-env node *\/`. */
const FILE_PRAGMA = /^\/\s*<|^[\s*]*(?:@ts-(?:no)?check|@flow|eslint(?!-disable-next-line)|global )/
/** Whitespace with at most one line end. */
const ADJACENT = /^[ \t]*(?:(?:\r\n?|\n)[ \t]*)?$/
const BLANK_LINE = /^[ \t]*(?:\r\n?|\n)/
const ENDS_WITH_BLANK_LINE = /\n[ \t]*\r?\n$/

/** The edit that imports an export. `module` is already quoted. The default export is named `aliases`. */
export function addImport(script: Script, module: string, exported: string): { name: string; edit: Edit } {
  const statements = script.statements.filter(statement => !('directive' in statement && statement.directive))
  const wanted = exported === 'default' ? 'aliases' : exported
  const name = freeName(script, wanted)
  const isModule = statements.some(({ type }) => type === 'ImportDeclaration' || type.startsWith('Export'))
  const renamed = name === exported ? name : `${exported}${isModule ? ' as' : ':'} ${name}`
  const names = exported === 'default' ? name : `{ ${renamed} }`
  const semicolon = statements.some(statement => script.text[statement.end - 1] === ';') ? ';' : ''
  const line = (isModule ? `import ${names} from ${module}` : `const ${names} = require(${module})`) + semicolon
  const lineEnd = lineEndIn(script)
  const imports = leadingImports(statements)
  const next = importToPrecede(imports, module.slice(1, -1))
  if (next) return { name, edit: insertAt(startWithComments(script, next), line + lineEnd) }
  const lastImport = imports.findLast(isOfPackage) ?? imports.at(-1)
  if (!lastImport) return { name, edit: insertAt(startWithComments(script, statements[0]), line + lineEnd + lineEnd) }
  const end = afterComments(script, lastImport.end)
  const sharesLine = !BLANK_LINE.test(script.text.slice(end))
  return { name, edit: insertAt(end, lineEnd + line + (sharesLine ? lineEnd : '')) }
}

function freeName(script: Script, wanted: string): string {
  const taken = new Set(script.nodes.flatMap(node => (node.type === 'Identifier' ? [node.name] : [])))
  let name = taken.has(wanted) ? `unplugin${wanted[0].toUpperCase()}${wanted.slice(1)}` : wanted
  while (taken.has(name)) name += '_'
  return name
}

/** The module that a statement imports or requires. */
function moduleIn(statement: Node): string | undefined {
  if (statement.type === 'ImportDeclaration') return statement.source.value
  const init = statement.type === 'VariableDeclaration' ? statement.declarations[0].init : null
  return init ? requiredBy(init.type === 'MemberExpression' ? init.object : init) : undefined
}

const isOfPackage = (statement: Node): boolean => !isRelative(moduleIn(statement)!)
const bindsNames = (statement: Node): boolean => membersOf(statement).length > 0

/** The first run of imports. A call such as `require('dotenv').config()` may stand before it. */
function leadingImports(statements: Node[]): Node[] {
  const start = statements.findIndex(
    one => one.type !== 'ExpressionStatement' || one.expression.type !== 'CallExpression',
  )
  const end = statements.findIndex((one, index) => index >= start && moduleIn(one) === undefined)
  return statements.slice(start, end)
}

/** The import that ours goes before, for the lint rules that want packages first, and perhaps in alphabetical order. */
function importToPrecede(imports: Node[], module: string): Node | undefined {
  const packages = imports.filter(one => isOfPackage(one) && bindsNames(one) && !isBuiltin(moduleIn(one)!))
  const names = packages.map(one => moduleIn(one)!)
  const isSorted = names.length > 1 && names.join() === names.toSorted().join()
  if (isSorted) return packages.find(one => moduleIn(one)! > module)
  return imports.some(isOfPackage) ? undefined : imports.find(bindsNames)
}

function startWithComments(script: Script, statement: Node): number {
  let { start } = statement
  for (const comment of script.comments.toReversed()) {
    const isAttached = comment.end <= start && ADJACENT.test(script.text.slice(comment.end, start))
    const isShebang = script.text.startsWith('#!', comment.start)
    if (isAttached && !isShebang && !FILE_PRAGMA.test(comment.value)) start = comment.start
  }
  return start
}

/** Removes the declarations that the edits left unused. TypeScript's `noUnusedLocals` would fail the build on them. */
export function withoutUnused(original: Script, edited: TextFile): TextFile {
  const namesOf = (script: Script, bindings: Binding[]): string[] => bindings.map(({ id }) => nameIn(script, id))
  const unusedBefore = namesOf(original, bindingsOf(original).filter(isUnused))
  const script = new Script(original.path, edited)
  for (const { id } of bindingsOf(script).filter(isUnused)) {
    const edits = unusedBefore.includes(nameIn(script, id)) ? [] : removeDeclared(script, id)
    if (edits.length) return withoutUnused(original, withEdits(edited, edits))
  }
  return edited
}

const isUnused = (binding: Binding): boolean => !binding.references.length

const nameIn = (script: Script, id: Node): string => (id.type === 'Identifier' ? id.name : script.sourceOf(id))

/** Removes a part of a declaration, or the whole if it is the only part. A parameter or an export stays. */
function removeDeclared(script: Script, node: Node): Edit[] {
  const parent = script.parentOf(node)!
  switch (parent.type) {
    case 'ImportSpecifier':
    case 'ImportDefaultSpecifier':
    case 'ImportNamespaceSpecifier':
    case 'VariableDeclarator':
    case 'Property':
      return removeDeclared(script, parent)
    case 'FunctionDeclaration':
      return parent.id === node ? removeDeclared(script, parent) : []
    case 'ImportDeclaration':
      return parent.specifiers.length === 1 ? removeDeclared(script, parent) : removeSpecifier(script, parent, node)
    case 'ObjectPattern':
    case 'VariableDeclaration': {
      const members = membersOf(parent)
      const outer = script.parentOf(parent)!.type
      const mustStay =
        parent.type === 'ObjectPattern'
          ? outer !== 'VariableDeclarator' || members.some(({ type }) => type === 'RestElement')
          : outer === 'ExportNamedDeclaration'
      if (mustStay) return []
      return members.length === 1 ? removeDeclared(script, parent) : removeMembers(script, parent, [node])
    }
    case 'Program':
    case 'BlockStatement':
      return [removeStatement(script, node)]
    default:
      return []
  }
}

/** Removes one name from an import. In `import path, { resolve } from …`, the braces go with their last name. */
function removeSpecifier(script: Script, declaration: Node, specifier: Node): Edit[] {
  const [first, ...others] = membersOf(declaration)
  if (first.type === 'ImportDefaultSpecifier' && others.length === 1 && specifier !== first) {
    const end = specifier.type === 'ImportSpecifier' ? script.text.indexOf('}', specifier.end) + 1 : specifier.end
    return [{ start: first.end, end, text: '' }]
  }
  return removeMembers(script, declaration, [specifier])
}

/** Removes a statement. It leaves no two blank lines in a row, and none at the top. */
function removeStatement(script: Script, statement: Node): Edit {
  const edit = cut(script, statement)
  const takesLine = !edit.text && edit.end === lineStartAt(script.text, edit.end)
  const followsGap = !edit.start || ENDS_WITH_BLANK_LINE.test(script.text.slice(0, edit.start))
  const gap = takesLine && followsGap ? BLANK_LINE.exec(script.text.slice(edit.end))?.[0] : undefined
  return { ...edit, end: edit.end + (gap?.length ?? 0) }
}
