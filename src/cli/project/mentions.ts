// Stylesheets, templates and files that do not parse use aliases too. Their text is searched only to hold back:
// a mention keeps an alias from being called unused or being removed, and never leads to an edit.
import type { Place } from '../../core/diagnostics/errors.ts'
import type { Alias, Use } from './aliases.ts'
import type { Tree } from './files.ts'
import type { Workspace } from './workspace.ts'
import { patternsOf } from '../../core/sources/catalog.ts'
import { isCatchAll } from '../../core/decide.ts'
import { dirname } from '../../core/paths.ts'
import { escapeRegExp, positionAt } from '../../core/disk/text.ts'
import { isComponent, scriptBlocks } from '../../edit/blocks.ts'
import { withoutExtension } from '../../emit/specifiers/file-names.ts'
import { isBuilt, readText } from './sources.ts'

/** `a.scss`, `index.html`, `Card.vue` */
const MAY_IMPORT = /\.(?:css|pcss|s[ac]ss|less|styl|html?|mdx|astro|marko|vue|svelte|coffee|gjs|gts|pug)$/

/** Each character but a line break */
const WITHIN_LINE = /./g
const MATCHES_NOTHING = /(?!)/

/** The first place that mentions each alias. `unread` are further files whose imports are not known. */
export function findMentions(
  workspace: Workspace,
  tree: Tree,
  aliases: readonly Alias[],
  unread: readonly string[] = [],
): Map<Alias, Place> {
  const found = new Map<Alias, Place>()
  const wanted = new Map(aliases.map(alias => [alias, expressionFor(alias)]))
  const whole = new Set([...tree.skipped.map(({ file }) => file), ...unread])
  for (const path of new Set([...tree.files.filter(file => MAY_IMPORT.test(file)), ...whole])) {
    if (!wanted.size) break
    if (isBuilt(workspace, path)) continue
    const text = textToSearch(workspace, path, whole.has(path))
    for (const [alias, expression] of wanted) {
      // What cannot be read may hold anything.
      const offset = text?.search(expression) ?? 0
      if (offset < 0) continue
      found.set(alias, { file: path, ...(text && positionAt(text, offset)) })
      wanted.delete(alias)
    }
  }
  return found
}

/** A component's scripts are left out, where they have been parsed. */
function textToSearch(workspace: Workspace, path: string, isUnread: boolean): string | undefined {
  const text = readText(workspace, path, [])?.text
  return text && isComponent(path) && !isUnread ? withoutScripts(text, path) : text
}

/** For `@ui/*`, it finds `"@ui/`, `'~@ui/` and `(@ui/`. */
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
  const entries = folders.flatMap(folder => [...engine.disk.entries(folder)])
  return entries.flatMap(entry =>
    entry.isDirectory() ? [`${entry.name}/*`] : [entry.name, withoutExtension(entry.name)],
  )
}

/** Scripts become spaces, so that the rest keeps its place. */
function withoutScripts(text: string, path: string): string {
  let rest = text
  for (const { start, end } of scriptBlocks(text, path)) {
    rest = rest.slice(0, start) + rest.slice(start, end).replace(WITHIN_LINE, ' ') + rest.slice(end)
  }
  return rest
}
