// Stylesheets, templates and files that do not parse use aliases too, so their text is searched. A mention only keeps
// an alias from being reported as unused or being removed. It never leads to an edit.
import type { Place } from '../common/errors.ts'
import type { Path } from '../common/paths.ts'
import type { Alias, Use } from './aliases.ts'
import type { ProjectIndex } from './project-index.ts'
import { createLocator } from '../common/lines.ts'
import { dirname } from '../common/paths.ts'
import { escapeRegExp } from '../common/text.ts'
import { isCatchAll, patternsOf } from '../core/index.ts'
import { isComponent, scriptBlocks } from '../edit/blocks.ts'
import { withoutExtension } from '../emit/specifiers/file-names.ts'
import { isBuilt, readText } from './sources.ts'

/** `a.scss`, `index.html`, `Card.vue` */
const MAY_IMPORT = /\.(?:css|pcss|s[ac]ss|less|styl|html?|mdx|astro|marko|vue|svelte|coffee|gjs|gts|pug)$/

/** Any character except a line break. */
const WITHIN_LINE = /./g
const MATCHES_NOTHING = /(?!)/

/** The first place that mentions each alias. `unread` lists more files whose imports are not known. */
export function findMentions(
  project: ProjectIndex,
  aliases: readonly Alias[],
  unread: readonly Path[] = [],
  searched = project.files,
): Map<Alias, Place> {
  const { workspace } = project
  const found = new Map<Alias, Place>()
  const wanted = new Map(aliases.map(alias => [alias, expressionFor(alias)]))
  const whole = new Set([...project.skipped.map(({ file }) => file), ...unread])
  for (const path of new Set([...searched.filter(file => MAY_IMPORT.test(file)), ...whole])) {
    if (!wanted.size) break
    if (isBuilt(workspace, path)) continue
    const text = textToSearch(path, whole.has(path))
    for (const [alias, expression] of wanted) {
      // A file that cannot be read may mention anything.
      const offset = text?.search(expression) ?? 0
      if (offset < 0) continue
      found.set(alias, { file: path, ...(text && createLocator(text)(offset)) })
      wanted.delete(alias)
    }
  }
  return found
}

/** The text to search in a file. A component's scripts are left out if they have been parsed. */
function textToSearch(path: Path, isUnread: boolean): string | undefined {
  const text = readText(path)?.text
  return text && isComponent(path) && !isUnread ? withoutScripts(text, path) : text
}

/** The expression that finds mentions of an alias. For `@ui/*`, it finds `"@ui/`, `'~@ui/` and `(@ui/`. */
function expressionFor({ rule, uses }: Alias): RegExp {
  const patterns = isCatchAll(rule) ? uses.flatMap(namesFoundBy) : patternsOf(rule)
  const starts = patterns.map(pattern =>
    pattern.includes('*') ? escapeRegExp(pattern.split('*')[0]) : `${escapeRegExp(pattern)}["'\`)?]`,
  )
  return starts.length ? new RegExp(`["'\`(]~?(?:${starts.join('|')})`) : MATCHES_NOTHING
}

/** The files and folders that a catch-all finds now, as patterns. */
function namesFoundBy({ engine, targets }: Use): string[] {
  const folders = targets.flatMap(({ paths }) => paths.map(dirname))
  const entries = folders.flatMap(folder => engine.disk.entries(folder))
  return entries.flatMap(entry =>
    entry.isDirectory() ? [`${entry.name}/*`] : [entry.name, withoutExtension(entry.name)],
  )
}

/** Replaces a component's scripts with spaces, so that the positions of the rest do not change. */
function withoutScripts(text: string, path: string): string {
  let rest = text
  for (const { start, end } of scriptBlocks(text, path)) {
    rest = rest.slice(0, start) + rest.slice(start, end).replace(WITHIN_LINE, ' ') + rest.slice(end)
  }
  return rest
}
