import type * as Babel from '@babel/core'
import type { Project } from '../core/project.ts'
import { dirname } from '../core/paths.ts'
import { FROM_APP } from '../core/sources/outside.ts'
import { packageNameOf } from '../core/specifier.ts'

/**
 * The config was written for the app's versions of core-js, `@babel/runtime` and the JSX runtime.
 * Where the file would find another copy, the imports that Babel added are sent to the app's.
 */
export function helpersFromApp(path: string, { packages, disk, settings }: Project): Babel.PluginItem {
  const findsOtherCopy = (request: string): boolean => {
    const name = packageNameOf(request)
    const [own, apps] = [dirname(path), settings.root].map(from => name && packages.find(name, from))
    return Boolean(own && apps && disk.real(own) !== disk.real(apps))
  }
  // Only nodes that the parser made have a position.
  const redirect = (source: Babel.types.Node | undefined): void => {
    if (source?.type === 'StringLiteral' && !source.loc && findsOtherCopy(source.value))
      source.value = FROM_APP + source.value
  }
  const plugin: Babel.PluginObj = {
    name: 'unplugin-aliases-helpers',
    visitor: {},
    post({ path: program }) {
      program.traverse({
        ImportDeclaration: ({ node }) => redirect(node.source),
        CallExpression: ({ node }) =>
          redirect(node.callee.type === 'Identifier' && node.callee.name === 'require' ? node.arguments[0] : undefined),
      })
    },
  }
  return () => plugin
}
