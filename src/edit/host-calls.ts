// Calls whose argument a host reads from the source and resolves by itself, so that no plugin is asked.
import type { Specifier } from './specifier.ts'
import type { Node } from './tree.ts'
import { languageOf } from './find.ts'
import { childKeys, failureOf, parse } from './parse.ts'
import { dottedName, fixedTextOf, isCall, walk } from './tree.ts'

const FONT_MODULES = ['next/font/local', '@next/font/local']

/** The module of each `sb.mock('a')` and `sb.mock(import('a'))`, in Storybook's preview. */
export function findStorybookMocks(code: string, file: string): Specifier[] {
  if (!code.includes('sb.mock')) return []
  return nodesOf(code, file).flatMap(node => {
    const name = isCall(node) && dottedName(node.callee) === 'sb.mock' ? node.arguments[0] : undefined
    return name ? asSpecifier(name.type === 'ImportExpression' ? name.source : name) : []
  })
}

/** The files of each `localFont({ src: 'a' })` and `localFont({ src: [{ path: 'a' }] })`, in Next.js. */
export function findLocalFonts(code: string, file: string): Specifier[] {
  if (!FONT_MODULES.some(name => code.includes(name))) return []
  const nodes = nodesOf(code, file)
  const loaders = nodes.flatMap(node =>
    node.type === 'ImportDeclaration' && FONT_MODULES.includes(node.source.value)
      ? node.specifiers.map(({ local }) => local.name)
      : [],
  )
  return nodes
    .flatMap(node =>
      isCall(node) && loaders.includes(dottedName(node.callee)) ? valuesOf(node.arguments[0], 'src') : [],
    )
    .flatMap(src => (src.type === 'ArrayExpression' ? src.elements.flatMap(font => valuesOf(font, 'path')) : src))
    .flatMap(asSpecifier)
}

/** Every node of a script. One with a syntax error has none, and the host reports it. */
function nodesOf(code: string, file: string): Node[] {
  const language = languageOf(file)
  if (failureOf(code, language)) return []
  const { program } = parse(code, language, 0)
  const nodes: Node[] = []
  walk(program, program.body, childKeys(), ({ node }) => {
    nodes.push(node)
    return true
  })
  return nodes
}

function valuesOf(object: Node | null | undefined, key: string): Node[] {
  const properties: Node[] = object?.type === 'ObjectExpression' ? object.properties : []
  return properties.flatMap(property =>
    property.type === 'Property' && (fixedTextOf(property.key)?.text ?? dottedName(property.key)) === key
      ? property.value
      : [],
  )
}

function asSpecifier(node: Node): Specifier[] {
  const fixed = fixedTextOf(node)
  if (!fixed?.isWhole) return []
  return [
    { text: fixed.text, start: node.start! + 1, end: node.end! - 1, kind: 'path', isRequire: false, isOptional: false },
  ]
}
