import type { Scope } from '../../core/scopes.ts'
import type { Rule } from '../../core/types.ts'
import type { Specifier, StyleSpecifier } from '../../edit/specifier.ts'
import type { Alias } from './aliases.ts'
import type { Tree } from './files.ts'
import type { Source, StyleSource } from './sources.ts'
import type { Workspace } from './workspace.ts'
import { isCatchAll } from '../../core/decide.ts'
import { memo } from '../../core/memo.ts'
import { isRelative } from '../../core/paths.ts'
import { Aliases } from './aliases.ts'
import { conditionsOf } from './conditions.ts'
import { isPartial, matchPartial } from './prefix.ts'
import { reach } from './reach.ts'
import { styleRequests } from './requests.ts'
import { readSources, readStyles } from './sources.ts'

/** Told of each import, with the alias that it uses. */
export type Visitor = (source: Source, specifier: Specifier, alias: Alias | undefined) => void

/** Reads every script once, and counts the imports of each alias. */
export function survey(workspace: Workspace, tree: Tree, visit?: Visitor): { aliases: Aliases; files: string[] } {
  const aliases = new Aliases(workspace)
  const known = new Map<Scope, Map<string, Alias | undefined>>()
  const files: string[] = []
  for (const source of readSources(workspace, tree)) {
    files.push(source.path)
    aliases.addFor(source.path)
    const inScope = memo(known, source.engine.importer(source.path).scope, () => new Map())
    for (const specifier of source.specifiers) {
      const alias = aliasUsedBy(aliases, source, specifier, inScope)
      if (alias) alias.imports++
      visit?.(source, specifier, alias)
    }
  }
  aliases.addDeclaredIn(tree.files)
  return { aliases, files }
}

/** Adds the imports in stylesheets to the counts of `survey`. Returns the files that it read. */
export function surveyStyles(
  workspace: Workspace,
  tree: Tree,
  aliases: Aliases,
  visit?: (source: StyleSource, specifier: StyleSpecifier) => void,
): string[] {
  const files: string[] = []
  for (const source of readStyles(workspace, tree)) {
    files.push(source.path)
    aliases.addFor(source.path)
    for (const specifier of source.specifiers) {
      const rule = ruleUsedInStyle(source, specifier)
      if (rule) aliases.of(rule).imports++
      visit?.(source, specifier)
    }
  }
  return files
}

function ruleUsedInStyle({ engine, path }: StyleSource, specifier: StyleSpecifier): Rule | undefined {
  if (isRelative(specifier.text)) return undefined
  const answers = styleRequests(specifier).flatMap(
    ({ name, conditions, type }) => engine.resolve(name, path, conditions, type) ?? [],
  )
  const used = answers.find(({ kind }) => kind !== 'missing') ?? answers.find(({ rule }) => !isCatchAll(rule))
  return used?.rule
}

/** `known` holds the answers so far in the source's scope. */
function aliasUsedBy(
  aliases: Aliases,
  source: Source,
  specifier: Specifier,
  known: Map<string, Alias | undefined>,
): Alias | undefined {
  if (specifier.kind === 'ambient' || isRelative(specifier.text)) return undefined
  if (!isPartial(specifier)) return memo(known, specifier.text, () => findAlias(aliases, source, specifier))
  const match = matchPartial(source.engine, specifier, source.path)
  return match && aliases.of(match.rule)
}

function findAlias(aliases: Aliases, { engine, path }: Source, specifier: Specifier): Alias | undefined {
  const { text } = specifier
  const conditions = conditionsOf(specifier)
  const keyed = engine
    .matches(text, path, conditions)
    .map(match => match.rule)
    .filter(rule => !isCatchAll(rule))
  for (const rule of keyed) aliases.of(rule).isMatched = true
  const answer = engine.resolve(text, path, conditions)
  // A broken import still uses its key, but a catch-all is used only by what it finds.
  const rule =
    answer && answer.kind !== 'missing' ? answer.rule : (reach(engine, text, path, conditions).rule ?? keyed[0])
  return rule && aliases.of(rule)
}
