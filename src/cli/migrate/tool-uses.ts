// Tools that know a key of `paths` by their own means, and would not follow it to `imports`.
import type { Place } from '../../core/diagnostics/errors.ts'
import type { Alias } from '../project/aliases.ts'
import type { Tree } from '../project/files.ts'
import type { Workspace } from '../project/workspace.ts'
import type { Reason } from './plan.ts'
import { escapeRegExp, positionAt } from '../../core/disk/text.ts'
import { contains, dirname } from '../../core/paths.ts'
import { readText } from '../project/sources.ts'
import { toolConfigsOf } from './configs.ts'
import { manifestsAmong } from './scripts.ts'

/** The text of a tool's config, or of its field in package.json. */
interface ToolText {
  file: string
  text: string
  placeAt: (offset: number) => Place
}

const TOOL_FIELDS = ['scripts', 'jest', 'babel', 'mocha', 'ava', 'eslintConfig', 'postcss', '_moduleAliases']
/** `vite-tsconfig-paths`, `tsconfigPaths: true`, ts-jest's helper, and code that reads the field. */
const READS_PATHS = /tsconfig-?paths|pathsToModuleNameMapper|compilerOptions\??\.paths/i

export function findToolUses(workspace: Workspace, tree: Tree, aliases: readonly Alias[]): Map<Alias, Reason> {
  const texts = toolTexts(workspace, tree)
  const uses = new Map<Alias, Reason>()
  for (const alias of aliases) {
    const near = texts.filter(({ file }) => bearsOn(workspace, file, alias))
    const quoted = firstMatch(near, quotationOf(alias.rule.key))
    const read = firstMatch(near, READS_PATHS)
    if (quoted) uses.set(alias, { cause: 'quoted-by-tool', see: quoted })
    else if (read) uses.set(alias, { cause: 'read-by-tool', see: read })
  }
  return uses
}

function toolTexts(workspace: Workspace, tree: Tree): ToolText[] {
  const files = toolConfigsOf(workspace, tree).flatMap((file): ToolText[] => {
    const text = readText(workspace, file, [])?.text
    return text ? [{ file, text, placeAt: offset => ({ file, ...positionAt(text, offset) }) }] : []
  })
  const fields = manifestsAmong(workspace, tree.files).flatMap(manifest =>
    TOOL_FIELDS.filter(field => manifest.data[field] !== undefined).map((field): ToolText => {
      // A script's own name is no import, however much it looks like one.
      const value = field === 'scripts' ? Object.values(manifest.data[field] ?? {}) : manifest.data[field]
      const file = `${manifest.folder}/package.json`
      return { file, text: JSON.stringify(value), placeAt: () => manifest.locate([field]) }
    }),
  )
  return [...files, ...fields]
}

/** A tool of one package of a workspace says nothing about the keys of the package beside it. */
function bearsOn({ engine }: Workspace, toolFile: string, alias: Alias): boolean {
  const tool = engine.project.packages.scopeOf(dirname(toolFile)) ?? dirname(toolFile)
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

function firstMatch(texts: ToolText[], expression: RegExp): Place | undefined {
  for (const { text, placeAt } of texts) {
    const offset = text.search(expression)
    if (offset >= 0) return placeAt(offset)
  }
}
