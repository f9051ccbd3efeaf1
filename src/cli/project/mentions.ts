// Stylesheets, templates and files that do not parse use aliases too. Their text is searched only to hold back:
// a mention keeps an alias from being called unused or being removed, and never leads to an edit.
import type { Place } from '../../core/diagnostics/errors.ts'
import type { Alias } from './aliases.ts'
import type { Tree } from './files.ts'
import type { Workspace } from './workspace.ts'
import { patternsOf } from '../../core/sources/catalog.ts'
import { isCatchAll } from '../../core/decide.ts'
import { dirname } from '../../core/paths.ts'
import { escapeRegExp, positionAt } from '../../core/disk/text.ts'
import { isComponent, scriptBlocks } from '../../edit/blocks.ts'
import { withoutExtension } from './forms.ts'
import { isBuilt, readText } from './sources.ts'

const MAY_IMPORT = /\.(?:css|pcss|s[ac]ss|less|styl|html?|mdx|astro|marko|vue|svelte|coffee|gjs|gts|pug)$/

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
    const file = readText(workspace, path, [])
    const text = file && (isComponent(path) && !whole.has(path) ? withoutScripts(file.text, path) : file.text)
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

function expressionFor({ rule, uses }: Alias): RegExp {
  const patterns = isCatchAll(rule)
    ? uses
        .flatMap(({ engine, targets }) =>
          targets.flatMap(({ paths }) => paths).flatMap(path => [...engine.disk.entries(dirname(path))]),
        )
        .flatMap(entry => (entry.isDirectory() ? [`${entry.name}/*`] : [entry.name, withoutExtension(entry.name)]))
    : patternsOf(rule)
  const starts = patterns.map(pattern =>
    pattern.includes('*') ? escapeRegExp(pattern.split('*')[0]) : `${escapeRegExp(pattern)}["'\`)?]`,
  )
  return new RegExp(starts.length ? `["'\`(]~?(?:${starts.join('|')})` : '(?!)')
}

function withoutScripts(text: string, path: string): string {
  return scriptBlocks(text, path).reduce(
    (rest, { start, end }) => rest.slice(0, start) + rest.slice(start, end).replace(/./g, ' ') + rest.slice(end),
    text,
  )
}
