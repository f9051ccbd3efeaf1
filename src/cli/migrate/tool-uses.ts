// Finds tools that read a key of `paths` themselves, and would not follow it to `imports`.
import type { Place } from '../../common/errors.ts'
import type { Path } from '../../common/paths.ts'
import type { Alias } from '../../project/aliases.ts'
import type { ProjectIndex } from '../../project/project-index.ts'
import type { ToolConfig } from '../../project/tool-configs.ts'
import type { Workspace } from '../../project/workspace.ts'
import type { Reason } from './plan.ts'
import { contains, dirname, join } from '../../common/paths.ts'
import { escapeRegExp } from '../../common/text.ts'
import { fileFor } from '../../project/reach.ts'
import { isOwnConfigFile } from '../../project/tool-configs.ts'

/** `vite-tsconfig-paths`, `tsconfigPaths: true`, ts-jest's helper, and code that reads the field. */
const READS_PATHS = /tsconfig-?paths|pathsToModuleNameMapper|compilerOptions\??\.paths/i

export function findToolUses(project: ProjectIndex, aliases: readonly Alias[]): Map<Alias, Reason> {
  const { workspace } = project
  const texts = project.toolConfigs.filter(({ isDoubtful }) => !isDoubtful)
  const uses = new Map<Alias, Reason>()
  for (const alias of aliases) {
    const near = texts.filter(({ file }) => concernsAlias(workspace, file, alias))
    const quoted = firstMatch(near, quotationOf(alias.rule.key))
    const read = firstMatch(near, READS_PATHS)
    if (quoted) uses.set(alias, { cause: 'quoted-by-tool', see: quoted })
    else if (read) uses.set(alias, { cause: 'read-by-tool', see: read })
  }
  return uses
}

/** Whether a tool's config concerns an alias. A tool in one workspace package does not use the keys of another. */
function concernsAlias({ engine }: Workspace, toolFile: Path, alias: Alias): boolean {
  const tool = engine.packages.scopeOf(dirname(toolFile)) ?? dirname(toolFile)
  const folders = [dirname(alias.place.file), ...alias.uses.flatMap(use => use.config?.folder ?? [])]
  return folders.some(folder => contains(folder, tool) || contains(tool, folder))
}

/** For `@/*`: `"@/styles/a"`, `'@'`, `'^@/(.*)$'`, `/^@\//` and `url(~@/a.png)`. */
function quotationOf(key: string): RegExp {
  const [prefix] = key.split('*')
  const isFolder = key.includes('*') && prefix.endsWith('/')
  const name = isFolder ? prefix.slice(0, -1) : prefix
  const letters = [...name].map(letter => `\\\\*${escapeRegExp(letter)}`).join('')
  const end = isFolder || !key.includes('*') ? `\\\\*(?:["'\`)?$]${isFolder ? '|/' : ''})` : ''
  return new RegExp(`["'\`(^]~?${letters}${end}`)
}

function firstMatch(texts: ToolConfig[], expression: RegExp): Place | undefined {
  for (const { text, placeAt } of texts) {
    const offset = text().search(expression)
    if (offset >= 0) return placeAt(offset)
  }
}

/** A quoted path with a slash, such as `'styles/theme'`, or a name after Sass's `@use`. One of the two is captured. */
const QUOTED_PATH = /@(?:use|import|forward) +\\?["']([^"'`\\\s]+)|["'`]([\w-]+\/[^"'`\\\s]*)/g

/**
 * Finds the names in tools' configs that only `baseUrl` resolves, as in Sass's `additionalData`. A glob is no import.
 * Nor is a path that exists from the tool's own folder.
 */
export function findBaseUrlUses(project: ProjectIndex, aliases: readonly Alias[]): Map<Alias, Place> {
  const { engine } = project.workspace
  const uses = new Map<Alias, Place>()
  for (const { text, folder, placeAt } of aliases.length ? project.toolConfigs.filter(isOwnConfigFile) : []) {
    for (const { 1: stylesheet, 2: path, index } of text().matchAll(QUOTED_PATH)) {
      const isIn = (start: Path): boolean =>
        fileFor(engine, join(start, stylesheet ?? path), stylesheet ? 'sass' : undefined) !== undefined
      if (!stylesheet && isIn(folder)) continue
      const used = aliases.filter(alias => !uses.has(alias) && alias.uses.some(use => isIn(use.config!.baseUrl!)))
      for (const alias of used) uses.set(alias, placeAt(index))
    }
  }
  return uses
}
