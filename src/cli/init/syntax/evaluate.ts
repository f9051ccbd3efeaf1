// Evaluates the expressions with which configs build paths, such as `path.resolve`, without running the config.
import type { Node } from 'oxc-parser'
import type { Binding } from './bindings.ts'
import type { Script } from './script.ts'
import path from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { dirname, isRelative, toNative, withForwardSlashes } from '../../../common/paths.ts'
import { bindingOf, importedAs, initialValueOf, isWritten } from './bindings.ts'
import { isFunction, nameOf, withoutTypes } from './script.ts'

interface Context {
  script: Script
  /** The working directory, as a native path, if it is known. */
  cwd: string | undefined
  /** The arguments of the helper function that is being followed. */
  parameters: Map<Node, string | string[]>
  depth: number
}

const MAX_DEPTH = 60
const GLOBAL_FUNCTIONS = ['process.cwd', 'require.resolve']

/** The string value of an expression. Returns undefined if it is known only when the config runs. */
export const evaluate = (script: Script, node: Node, cwd: string | undefined): string | undefined =>
  textOf(node, { script, cwd, parameters: new Map(), depth: 0 })

function textOf(expression: Node, outer: Context): string | undefined {
  if (outer.depth > MAX_DEPTH) return undefined
  const context = { ...outer, depth: outer.depth + 1 }
  const node = withoutTypes(expression)
  switch (node.type) {
    case 'Literal':
      return typeof node.value === 'string' ? node.value : undefined
    case 'TemplateLiteral': {
      const values = textsOf(node.expressions, context)
      return values && node.quasis.map((quasi, index) => quasi.value.cooked + (values[index] ?? '')).join('')
    }
    case 'BinaryExpression':
      return node.operator === '+' ? textsOf([node.left, node.right], context)?.join('') : undefined
    case 'Identifier':
      return variable(node, context)
    case 'MemberExpression':
      return member(node, context)
    case 'NewExpression':
      return url(node, context)?.href
    case 'CallExpression':
      return call(node, context)
  }
}

function textsOf(nodes: readonly Node[], context: Context): string[] | undefined {
  const texts = nodes.flatMap(node => {
    if (node.type !== 'SpreadElement') return [textOf(node, context)]
    const binding = bindingOf(context.script, node.argument)
    const rest = binding && context.parameters.get(binding.id)
    return Array.isArray(rest) ? rest : [undefined]
  })
  return texts.every(text => text !== undefined) ? texts : undefined
}

function variable(node: Extract<Node, { type: 'Identifier' }>, context: Context): string | undefined {
  const { script, parameters } = context
  const binding = bindingOf(script, node)
  if (!binding) return ownLocation(node.name, script)
  const argument = parameters.get(binding.id)
  if (typeof argument === 'string') return argument
  const value = initialValueOf(script, node)
  return value && textOf(value, context)
}

function ownLocation(name: string, { file }: Script): string | undefined {
  if (name === '__dirname' || name === 'import.meta.dirname') return toNative(dirname(file.path))
  if (name === '__filename' || name === 'import.meta.filename') return toNative(file.path)
  return name === 'import.meta.url' ? pathToFileURL(toNative(file.path)).href : undefined
}

function member(node: Extract<Node, { type: 'MemberExpression' }>, context: Context): string | undefined {
  const { script } = context
  const name = nameOf(node.property, node.computed)
  if (node.object.type === 'MetaProperty') return ownLocation(`import.meta.${name}`, script)
  const address = url(node.object, context)
  if (address) return name === 'pathname' ? pathOf(address.href) : name === 'href' ? address.href : undefined
  // Handles `folders.src`, where `folders` is an object that is never changed.
  const object = initialValueOf(script, node.object)
  const literal = object && withoutTypes(object)
  if (literal?.type !== 'ObjectExpression' || !isOnlyRead(script, bindingOf(script, node.object)!)) return undefined
  const property = literal.properties.findLast(
    candidate => candidate.type !== 'Property' || (nameOf(candidate.key, candidate.computed) ?? name) === name,
  )
  return property?.type === 'Property' && !property.computed ? textOf(property.value, context) : undefined
}

const isOnlyRead = (script: Script, { references }: Binding): boolean =>
  references.every(node => script.parentOf(node)?.type === 'MemberExpression' && !isWritten(script, node))

function url(node: Node, context: Context): URL | undefined {
  if (node.type !== 'NewExpression' || context.script.sourceOf(node.callee).replace('url.', '') !== 'URL') return
  const [address, base] = textsOf(node.arguments, context) ?? []
  return address !== undefined && URL.canParse(address, base) ? new URL(address, base) : undefined
}

const pathOf = (address: string): string | undefined =>
  address?.startsWith('file:///') ? fileURLToPath(address) : undefined

function call(node: Extract<Node, { type: 'CallExpression' }>, context: Context): string | undefined {
  const { script, cwd } = context
  const values = textsOf(node.arguments, context)
  if (!values) return undefined
  const [first = ''] = values
  const imported = importedAs(script, node.callee)
  const written = script.sourceOf(node.callee)
  const global = GLOBAL_FUNCTIONS.includes(written) ? written : ''
  const name = imported ? `${imported.module}.${imported.name}` : global
  switch (name.replace(/^pathe\./, 'path.').replace('.posix.', '.')) {
    case 'path.resolve':
      if (values.some(value => path.isAbsolute(value))) return path.resolve(...values)
      return cwd && path.resolve(cwd, ...values)
    case 'path.join':
      return path.join(...values)
    case 'path.normalize':
      return path.normalize(first)
    case 'path.dirname':
      return path.dirname(first)
    case 'url.fileURLToPath':
      return pathOf(first)
    case 'vite.normalizePath':
      return withForwardSlashes(path.normalize(first))
    case 'process.cwd':
      return cwd
    case 'require.resolve':
      return isRelative(first) ? path.resolve(toNative(dirname(script.file.path)), first) : undefined
    default:
      return helper(node.callee, values, context)
  }
}

/** Evaluates a call to a function of one expression, such as `folder => path.resolve(__dirname, folder)`. */
function helper(callee: Node, values: string[], context: Context): string | undefined {
  const declared = initialValueOf(context.script, callee)
  if (!declared || !isFunction(declared) || !declared.body || declared.async) return undefined
  const [statement] = declared.body.type === 'BlockStatement' ? declared.body.body : []
  const result = statement?.type === 'ReturnStatement' ? statement.argument : declared.body
  const parameters = new Map<Node, string | string[]>()
  for (const [index, parameter] of declared.params.entries()) {
    if (parameter.type === 'RestElement') parameters.set(parameter.argument, values.slice(index))
    else if (index < values.length) parameters.set(parameter, values[index])
  }
  return result ? textOf(result, { ...context, parameters }) : undefined
}
