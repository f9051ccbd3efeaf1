// Finds the config objects that a config file may give to its tool.
import type { Node } from 'oxc-parser'
import type { Document } from './value.ts'
import { isRelative } from '../../../common/paths.ts'
import { packageNameOf } from '../../../common/specifier.ts'
import { accessesAt } from './accesses.ts'
import { bindingOf } from './bindings.ts'
import { isFunction, returnsOf } from './script.ts'
import { Value } from './value.ts'

export interface Exported {
  config: Value
  /** The relative imports of configs that this one is merged into. It gets their plugins too. */
  bases: string[]
  /** Whether it is passed to an unknown function, which may change it. */
  isWrapped: boolean
}

/** `defineConfig`, `defineNuxtConfig`, `defineProject`: each returns what it is given. */
const DEFINES = /^define(?:\w*Config|Project)$/
/** The packages whose `define…` is known to do so. A project's own, or a framework's, may take any other shape. */
const DEFINERS =
  'vite vite-plus vitest rollup rolldown webpack @rspack/cli @rspack/core @rsbuild/core astro nuxt jest'.split(' ')
const MERGES = [
  'webpack-merge.merge',
  'webpack-merge.default',
  'vite.mergeConfig',
  'vitest/config.mergeConfig',
  '@rsbuild/core.mergeRsbuildConfig',
]

/** The value of `export default`, of `module.exports`, or of a JSON file. */
export function exportOf(document: Document): Value {
  const { script } = document
  if (script.isJson) return new Value(document, script.root)
  const uses = script.nodes.filter(
    node => node.type === 'MemberExpression' && script.sourceOf(node) === 'module.exports',
  )
  const exports = script.statements.flatMap((statement): { value: Node; target?: Node }[] => {
    if (statement.type === 'ExportDefaultDeclaration') return [{ value: statement.declaration }]
    if (statement.type === 'TSExportAssignment') return [{ value: statement.expression }]
    const expression = statement.type === 'ExpressionStatement' ? statement.expression : undefined
    const isExport = expression?.type === 'AssignmentExpression' && uses.includes(expression.left)
    return isExport ? [{ value: expression.right, target: expression.left }] : []
  })
  if (exports.length !== 1) return new Value(document, undefined, { isUnknown: true })
  const [{ value, target }] = exports
  const accesses = uses.filter(use => use !== target).flatMap(use => accessesAt(script, use))
  return new Value(document, value, { accesses, isUnknown: accesses.some(access => !access.length) })
}

/** Finds the configs in a value. It looks through functions, conditions, lists, and calls that pass a config on. */
export function configsIn(value: Value, seen: readonly Node[] = []): Exported[] {
  const { node, document } = value
  const itself = [{ config: value, bases: [], isWrapped: false }]
  if (!node || value.isUnknown || seen.includes(node)) return itself
  const inside = (parts: Value[]): Exported[] => parts.flatMap(part => configsIn(part, [...seen, node]))
  if (isFunction(node)) return inside(returnsOf(document.script, node).map(result => value.part(result)))
  if (node.type === 'ConditionalExpression') return inside([value.part(node.consequent), value.part(node.alternate)])
  if (node.type === 'AwaitExpression') return inside([value.part(node.argument)])
  if (value.isArray) return inside(value.items())
  const { callee } = value
  if (!callee) return itself
  if (passesConfigOn(callee)) return value.arguments.length ? inside(value.arguments.slice(0, 1)) : itself
  if (MERGES.includes(`${callee.imported?.module}.${callee.imported?.name}`)) {
    const bases = value.arguments.map(part => (part.callee?.imported ?? part.imported)?.module)
    const own = inside(value.arguments.filter((_, index) => !isRelative(bases[index] ?? '')))
    const imported = bases.filter(module => module !== undefined).filter(isRelative)
    if (imported.length && own.length === 1) return [{ ...own[0], bases: imported }]
  }
  const wrapped = inside(value.arguments).filter(({ config }) => config.isObject)
  return wrapped.length ? wrapped.map(exported => ({ ...exported, isWrapped: true })) : itself
}

/** Whether a function returns the config that it is given, as `defineConfig` and the result of `nextJest(…)` do. */
function passesConfigOn(callee: Value): boolean {
  const maker = callee.callee?.imported?.module
  if (maker === 'next/jest' || maker === 'next/jest.js') return true
  const { imported, document, written } = callee
  if (imported) return DEFINES.test(imported.name) && DEFINERS.includes(packageNameOf(imported.module) ?? '')
  // Nuxt provides its function as a global.
  return DEFINES.test(callee.source) && !bindingOf(document.script, written!)
}
