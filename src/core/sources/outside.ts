// The app's aliases and packages that a file outside the root may use.
import type { Rule } from '../types.ts'
import type { Source } from './source.ts'
import { isRelative } from '../../common/paths.ts'
import { isBuiltin, packageNameOf } from '../../common/specifier.ts'
import { matchPaths } from './tsconfig.ts'

/**
 * A prefix for a package request. The transpile stage adds it if a helper must be the app's copy, and not a nearer one.
 */
export const FROM_APP = 'unplugin-aliases/from-app/'

const APP_PACKAGE: Rule = { source: 'appPackage', key: '*', targets: [], locate: () => undefined }

export const appPaths: Source = ({ specifier, scope, project, keyMatched }) => {
  const config = scope.outsideFolder && !keyMatched && !isRelative(specifier) ? project.configs.ofApp() : undefined
  const match = config && config !== scope.owner?.config ? matchPaths(config, specifier) : undefined
  return match?.rule.key === '*' ? undefined : match
}

export const appHelper: Source = ({ specifier, project }) =>
  specifier.startsWith(FROM_APP)
    ? {
        rule: APP_PACKAGE,
        targets: [{ kind: 'package', request: specifier.slice(FROM_APP.length), from: project.settings.root }],
      }
    : undefined

export const appPackage: Source = ({
  specifier,
  scope: { outsideFolder },
  project: {
    packages,
    settings: { root },
  },
}) => {
  const name = outsideFolder && packageNameOf(specifier)
  if (!name || packages.find(name, outsideFolder) || !packages.find(name, root) || isBuiltin(specifier))
    return undefined
  return { rule: APP_PACKAGE, targets: [{ kind: 'package', request: specifier, from: root }] }
}
