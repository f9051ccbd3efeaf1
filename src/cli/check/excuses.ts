// Why an import that reaches no file here may be sound all the same.
import type { Engine } from '../../core/engine.ts'
import type { Gitignore } from '../project/gitignore.ts'
import type { Reach } from '../project/reach.ts'
import type { Workspace } from '../project/workspace.ts'
import { memo } from '../../core/memo.ts'
import { ancestors, contains, dirname, join, withoutSlash } from '../../core/paths.ts'
import { Probe } from '../../core/probe.ts'
import { hasScriptExtension, isJavaScript } from '../../core/scripts.ts'
import { packageNameOf } from '../../core/specifier.ts'
import { escapeRegExp } from '../../core/disk/text.ts'
import { everyBranch } from '../project/conditions.ts'
import { PLATFORM_EXTENSIONS, withoutExtension } from '../project/forms.ts'
import { reach } from '../project/reach.ts'
import { readText } from '../project/sources.ts'

/** Those that React Native and Node add to TypeScript's. */
const HOST_EXTENSIONS = [...PLATFORM_EXTENSIONS, '.node']

const TOOL_CONFIG = /(?:^|\.)(?:config|conf)(?:\.[\w.-]+)?\.(?:[cm]?[jt]s|json)$|^webpack\.|^\.babelrc/

export function reachesUnderOtherConditions(
  engine: Engine,
  specifier: string,
  importer: string,
  conditions: readonly string[],
): boolean {
  return everyBranch(engine, specifier, importer, conditions)
    .slice(1)
    .some(branch => reach(engine, specifier, importer, branch).rule)
}

export function hasFileForHost({ disk, project }: Engine, { targets }: Reach): boolean {
  const probe = new Probe(disk, project.packages, HOST_EXTENSIONS)
  return targets.some(target => !target.only && probe.find(target))
}

export function hasTypesPackage({ project }: Engine, specifier: string, importer: string): boolean {
  const name = packageNameOf(specifier)
  return (
    name !== undefined &&
    project.packages.find(`@types/${name.replace(/^@(.*)\//, '$1__')}`, dirname(importer)) !== undefined
  )
}

/** The absent file or folder that an import leads to, if `.gitignore` shows that a build makes it. */
export function ungenerated(
  { disk }: Engine,
  gitignore: Gitignore,
  importer: string,
  { targets }: Reach,
): string | undefined {
  // Only the importer's own language counts: ignoring `*.js` says nothing of a missing TypeScript source.
  const extensions = isJavaScript(importer) ? ['.js', '.jsx'] : ['.ts', '.tsx']
  for (const path of targets.map(target => withoutSlash(target.path))) {
    const absent = [...ancestors(path)].find(step => disk.isFolder(dirname(step)))
    if (!absent || gitignore.covers(dirname(absent), true)) continue
    const files =
      absent !== path
        ? []
        : [
            ...extensions.map(extension => withoutExtension(path) + extension),
            ...(hasScriptExtension(path) ? [] : [path]),
          ]
    const mayBeFolder = absent !== path || !hasScriptExtension(path)
    const isEmptied = mayBeFolder && gitignore.covers(join(absent, `index${extensions[0]}`), false)
    if (isEmptied || files.some(file => gitignore.matches(file, false))) return absent
  }
}

/** Aliases may also stand in a bundler's or a framework's own config, which is code and cannot be run from here. */
export class ToolConfigs {
  private readonly texts = new Map<string, string[]>()

  constructor(private readonly workspace: Workspace) {}

  mention(specifier: string, importer: string): boolean {
    const { root } = this.workspace
    const key = new RegExp(`["'\`]\\^?${escapeRegExp(specifier.split('/')[0])}(?:/?["'\`$]|/[(*])`)
    return [...ancestors(dirname(importer))].some(
      folder => contains(root, folder) && this.textsIn(folder).some(text => key.test(text)),
    )
  }

  private textsIn(folder: string): string[] {
    return memo(this.texts, folder, () =>
      [...this.workspace.disk.entries(folder)]
        .filter(entry => entry.isFile() && TOOL_CONFIG.test(entry.name))
        .flatMap(({ name }) => readText(this.workspace, join(folder, name), [])?.text ?? []),
    )
  }
}
