// The config was written for the app's versions of core-js, `@babel/runtime` and the JSX runtime. If the file would
// find another copy, the imports that Babel added are redirected to the app's.
import type * as Babel from '@babel/core'
import type { Path } from '../common/paths.ts'
import type { Engine } from '../core/index.ts'
import type { BabelCore } from './toolchain.ts'
import { dirname } from '../common/paths.ts'
import { packageNameOf } from '../common/specifier.ts'
import { FROM_APP } from '../core/index.ts'

export function findsOtherCopy(request: string, path: Path, { packages, disk, root }: Engine): boolean {
  const name = packageNameOf(request)
  if (!name) return false
  const own = packages.find(name, dirname(path))
  const apps = packages.find(name, root)
  return own !== undefined && apps !== undefined && disk.real(own) !== disk.real(apps)
}

export function helpersFromApp(path: Path, engine: Engine): Babel.PluginItem {
  const redirect = (node: Babel.types.Node): void => {
    const source = requestIn(node)
    // A node that Babel added has no position.
    if (source?.type === 'StringLiteral' && !source.loc && findsOtherCopy(source.value, path, engine))
      source.value = FROM_APP + source.value
  }
  return ({ types }: BabelCore): Babel.PluginObj => ({
    name: 'unplugin-aliases-helpers',
    visitor: {},
    post: ({ ast }) => types.traverseFast(ast.program, redirect),
  })
}

function requestIn(node: Babel.types.Node): Babel.types.Node | undefined {
  if (node.type === 'ImportDeclaration') return node.source
  const isRequire =
    node.type === 'CallExpression' && node.callee.type === 'Identifier' && node.callee.name === 'require'
  return isRequire ? node.arguments[0] : undefined
}
