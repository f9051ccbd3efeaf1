import type { Path } from '../common/paths.ts'
import type { Rule, Scope } from '../core/index.ts'
import type { Specifier, StyleSpecifier } from '../edit/specifier.ts'
import type { Alias } from './aliases.ts'
import type { ProjectIndex } from './project-index.ts'
import type { Source, StyleSource } from './sources.ts'
import { memo } from '../common/memo.ts'
import { isRelative } from '../common/paths.ts'
import { isCatchAll } from '../core/index.ts'
import { conditionsOf } from '../host/import-request.ts'
import { Aliases } from './aliases.ts'
import { isPartial, matchPartial } from './partial-names.ts'
import { reach } from './reach.ts'
import { styleRequests } from './requests.ts'

/** Called for each import, with the alias that it uses. */
export type Visitor = (source: Source, specifier: Specifier, alias: Alias | undefined) => void

/** Reads every script once, and counts the imports of each alias. */
export function survey(project: ProjectIndex, visit?: Visitor): { aliases: Aliases; files: Path[] } {
  const { workspace } = project
  const aliases = new Aliases(workspace)
  const known = new Map<Scope, Map<string, Alias | undefined>>()
  const files: Path[] = []
  for (const source of project.sources()) {
    files.push(source.path)
    aliases.addFor(source.path)
    const inScope = memo(known, source.engine.importer(source.path).scope, () => new Map())
    for (const specifier of source.specifiers) {
      const alias = aliasUsedBy(aliases, source, specifier, inScope)
      if (alias) alias.imports++
      visit?.(source, specifier, alias)
    }
  }
  aliases.addDeclaredIn(project.files)
  return { aliases, files }
}

/** Adds the imports in stylesheets to the counts of `survey`. Returns the files that it read. */
export function surveyStyles(
  project: ProjectIndex,
  aliases: Aliases,
  visit?: (source: StyleSource, specifier: StyleSpecifier) => void,
): Path[] {
  const files: Path[] = []
  for (const source of project.styles()) {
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

/** The alias that an import uses. `known` caches the results for the source's scope. */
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
